"""The WCSP format of toulbar2: numbered variables under cost functions given as tables."""
