# The peer of the trend-renewal benchmark, in base R. Its argument is the data folder.
folder <- commandArgs(TRUE)[1]
seconds <- function(work, runs = 1) sum(system.time(for (i in seq_len(runs)) work())[1:2]) / runs

# The tables, with the equilibrium distributions in closed form and a local search in a bracket that holds the optimum.
laws <- list(
  gamma = list(mean = 2, p = function(x) pgamma(x, 2), d = function(x) dgamma(x, 2), e = function(x) 1 - exp(-x) * (1 + x / 2),
               exact = function(x) x / 2 - (1 - exp(-2 * x)) / 4),
  hyperexponential = list(mean = 0.65, p = function(x) 0.3 * pexp(x) + 0.7 * pexp(x, 2), d = function(x) 0.3 * dexp(x) + 0.7 * dexp(x, 2),
                          e = function(x) (0.3 * pexp(x) + 0.35 * pexp(x, 2)) / 0.65,
                          exact = function(x) x / 0.65 + (0.5275 / 0.65^2 - 1) / 2 * pexp(x, 1.3)))
area <- function(f, x) integrate(f, 0, x, rel.tol = 1e-10)$value
renewals <- function(law, method, x) with(law, switch(method,
  exact = exact(x),
  "1" = p(x) + area(function(u) p(u)^2 / e(u), x) / mean,
  "2" = x / mean - e(x) + area(function(u) 1 - e(u), x) / mean,
  "3" = x / mean - e(x) + (d(x) + p(x)^2 / (mean * e(x))) * area(function(u) 1 - e(u), x)))
printed <- read.csv(file.path(folder, "published", "trend-renewal-tables.csv"))
optimal <- function(row, method) {
  clock <- if (row$trend == "power-law") function(t) row$alpha * t^row$beta else function(t) exp(row$beta) * expm1(row$alpha * t) / row$alpha
  best <- optimize(function(t) (renewals(laws[[row$renewal]], method, clock(t)) + row$c2) / t, c(0.2, if (row$trend == "power-law") 11 else 3), tol = 1e-9)
  if (row$quantity == "cost") best$objective else best$minimum
}
tables <- seconds(function() matches <<- sum(sapply(split(printed, seq_len(nrow(printed))), function(row) {
  ours <- optimal(row, row$approximation)
  (abs(ours - row$value) <= if (row$quantity == "cost") 0.05 else 0.005) +
    (row$approximation != "exact" && abs(100 * (ours / optimal(row, "exact") - 1) - row$relative_error_percent) <= 0.005)
})))

# The renewal equation as a Riemann-Stieltjes sum over 2,000 even steps.
solving <- seconds(function() {
  n <- 2000
  ends <- pgamma(10 * (1:n) / n, 0.5)
  middles <- pgamma(10 * (1:n - 0.5) / n, 0.5)
  steps <- numeric(n)
  for (i in 1:n) steps[i] <- (ends[i] - sum(steps[seq_len(i - 1)] * (1 - middles[i + 1 - seq_len(i - 1)]))) / (1 - middles[1])
  solved <<- sum(steps)
}, 10)

# A power law with Weibull gaps. The first of two tied failures is moved back half a day.
seats <- read.csv(file.path(folder, "valve-seats.csv"))
to <- seats$days - 0.5 * duplicated(seats, fromLast = TRUE)
from <- ave(to, seats$engine, FUN = function(ages) c(0, head(ages, -1)))
fitting <- seconds(function() fit <<- optim(c(0, 0, 0), method = "BFGS", hessian = TRUE, function(point) {
  p <- exp(point)
  gap <- p[1] * ((to / 600)^p[2] - (from / 600)^p[2])
  -sum(-gap^p[3] + seats$replaced * (log(p[3]) + (p[3] - 1) * log(gap) + log(p[1] * p[2] / to) + p[2] * log(to / 600)))
}), 100)

cat(jsonlite::toJSON(list(tables = tables, matches = matches, solving = solving, renewals = solved, fitting = fitting, logLikelihood = -fit$value),
                     auto_unbox = TRUE, digits = NA), "\n")
