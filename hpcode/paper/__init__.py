"""The results and algorithms of the paper, one file each, and its three baselines."""
