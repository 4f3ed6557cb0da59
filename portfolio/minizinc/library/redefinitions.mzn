include "nosets.mzn";
include "clausefolio.mzn";
