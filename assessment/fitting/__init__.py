"""The inference that the models share: priors, optimisers, Laplace's approximation and MCMC.

`engine`, `code_cache`, `kalman`, `mcmc` and `mixture` load JAX. The other modules run without it.

There are two optimisers for a reason. From the same start, on three simulated stocks, the
likelihood fit took 5 ms of CPU time with Fisher scoring and about 200 ms with L-BFGS. Fisher
scoring needs no JAX, so the routes from lengths alone run on any computer.
"""
