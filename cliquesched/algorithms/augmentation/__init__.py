"""`nfold-augmentation`: the configuration program, solved as an n-fold algorithm would."""
