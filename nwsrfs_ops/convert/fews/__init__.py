"""Parameter files for CHPS, in the published interface (PI) of Delft-FEWS."""
