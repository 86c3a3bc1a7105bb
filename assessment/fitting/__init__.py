"""The inference that the models share: priors, optimisers, Laplace's approximation and MCMC.

`engine`, `code_cache`, `kalman`, `mcmc` and `mixture` load JAX. The other modules run without it.
"""
