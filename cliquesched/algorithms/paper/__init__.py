"""The paper's algorithms and integer programs, one file each."""
