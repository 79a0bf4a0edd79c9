# Writes factors.json: a small simulated case with a factor by district, its marginal likelihood by R's integrate, and its posterior by Stan.
# Three ratings, a repair from 3 to 2, and a load on both hazards. Stan samples each factor, where the library integrates it out.
suppressMessages(library(rstan))
set.seed(1)
truth <- c(first = -1.6, second = -1.9, repair = 0.2, load = 0.5, spread = 0.6)
transition <- function(p, load, log_factor) {
  down <- exp(p[c("first", "second")] + p["load"] * load + log_factor)
  msm::MatrixExp(2 * rbind(c(-down[1], down[1], 0), c(0, -down[2], down[2]), c(0, p["repair"], -p["repair"])), method = "pade")
}

# Pairs two years apart, so many from each rating at each load.
sizes <- c(1, 1, 2, 2, 3, 4, 5, 6, 8, 10, 15, 40)
log_factors <- rnorm(length(sizes), -truth["spread"]^2 / 2, truth["spread"])
counts <- array(0, c(length(sizes), 2, 3, 3))
for (g in seq_along(sizes)) for (l in 1:2) for (from in 1:3) {
  counts[g, l, from, ] <- rmultinom(1, sizes[g], pmax(0, transition(truth, l - 1, log_factors[g])[from, ]))
}

marginal <- function(g) {
  log_integrand <- Vectorize(function(u) dnorm(u, -truth["spread"]^2 / 2, truth["spread"], log = TRUE) +
    sum(sapply(1:2, function(l) sum((counts[g, l, , ] * log(pmax(transition(truth, l - 1, u), 1e-300)))))))
  peak <- optimize(log_integrand, c(-4, 4), maximum = TRUE)
  halves <- sapply(c(-5, 4), function(end) abs(integrate(function(u) exp(log_integrand(u) - peak$objective), peak$maximum, end, rel.tol = 1e-10)$value))
  peak$objective + log(sum(halves))
}

model <- stan_model(boost_lib = "/usr/include", model_code = "
data { int G; int counts[G, 2, 3, 3]; }
parameters { vector[2] intercept; real log_repair; real load; real<lower=0> spread; vector[G] score; }
transformed parameters { vector[G] log_factor = spread * score - square(spread) / 2; real repair = exp(log_repair); }
model {
  intercept ~ normal(-1, 2); log_repair ~ normal(-1, 2); load ~ normal(-1, 2); spread ~ exponential(2); score ~ std_normal();
  for (g in 1:G) for (l in 1:2) {
    vector[2] down = exp(intercept + load * (l - 1) + log_factor[g]);
    matrix[3, 3] p = matrix_exp(2 * [[-down[1], down[1], 0], [0, -down[2], down[2]], [0, repair, -repair]]);
    for (i in 1:3) for (j in 1:3) if (counts[g, l, i, j] > 0) target += counts[g, l, i, j] * log(p[i, j]);
  }
}")
fit <- sampling(model, list(G = length(sizes), counts = counts), iter = 3500, warmup = 500, seed = 1, refresh = 0, control = list(adapt_delta = 0.95))
stopifnot(get_num_divergent(fit) == 0)
draws <- as.array(fit, pars = c("intercept", "repair", "load", "spread"))
factors <- exp(as.matrix(fit, pars = "log_factor"))
rows <- subset(setNames(as.data.frame(as.table(counts)), c("district", "load", "from", "to", "count")), count > 0)
rows <- transform(as.data.frame(lapply(rows, as.integer)), load = load - 1)
writeLines(jsonlite::toJSON(auto_unbox = TRUE, digits = 9, list(
  rows = unname(as.matrix(rows)), truth = unname(truth), logLikelihood = sum(sapply(seq_along(sizes), marginal)),
  mean = unname(apply(draws, 3, mean)), sd = unname(apply(draws, 3, sd)), error = unname(apply(draws, 3, posterior::mcse_mean)),
  factors = unname(t(apply(factors, 2, quantile, c(0.5, 0.025, 0.975)))),
  amongFastestTwo = unname(rowMeans(apply(-factors, 1, rank) <= 2)))), "factors.json")
