# How often the truth lies outside the 95% profile-likelihood limits of two Weibull lives, on each side, when observation ends
# at the r-th failure of n devices. The shares do not depend on the true parameters. SmallSampleTests holds the output.
set.seed(1)
signed_root <- function(t, r, n, hazard) {
  count <- c(rep(1, r - 1), n - r + 1)
  t <- t / sqrt(hazard)   # the true life is now 1
  s <- sum(log(t)); top <- log(t[r])
  log_exposure <- function(m) m * top + log(sum(count * exp(m * (log(t) - top))))
  full <- optimize(function(k) r * (k + log(r) - 1 - log_exposure(exp(k))) + exp(k) * s, c(-3, 6), maximum = TRUE, tol = 1e-6)
  held <- optimize(function(k) r * (k + log(hazard)) + exp(k) * s - hazard * exp(min(600, log_exposure(exp(k)))), c(-3, 4), maximum = TRUE, tol = 1e-6)
  sign(log_exposure(exp(full$maximum)) + log(hazard) - log(r)) * sqrt(2 * max(0, full$objective - held$objective))
}
for (design in list(c(5, 5), c(10, 10), c(30, 30), c(5, 100), c(10, 200))) {
  r <- design[1]; n <- design[2]
  z <- replicate(40000, { t <- sqrt(cumsum(rexp(r) / (n:(n - r + 1)))); c(signed_root(t, r, n, -log(0.9)), signed_root(t, r, n, 1)) })
  cat(r, n, round(c(mean(z[1, ] > 1.96), mean(z[1, ] < -1.96), mean(z[2, ] > 1.96), mean(z[2, ] < -1.96)), 4), sep = ", "); cat("\n")
}
