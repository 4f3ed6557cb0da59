"""XCSP3-core: instances in, instantiations in and out."""
