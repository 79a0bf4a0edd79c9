# Samples the mixed Weibull model with Stan's default sampler, with the speeds integrated out.
# Compiling is not timed. Arguments: the file, and "full" to sample the model as the paper writes it too.
suppressMessages(library(rstan))
fleet <- read.csv(commandArgs(TRUE)[1])
size <- rle(fleet$type)$lengths
data <- with(fleet, list(N = nrow(fleet), I = length(size), devices = size, last = cumsum(size), log_time = log(time), load = load, event = event))

model <- stan_model("weibull.stan", boost_lib = "/usr/include")
runs <- lapply(if ("full" %in% commandArgs(TRUE)) 1:0 else 1, function(collapsed) {
  time <- system.time(fit <- sampling(model, c(data, collapsed = collapsed), seed = 1, warmup = 500, iter = 1500, init_r = 0.5, refresh = 0))
  draws <- as.array(fit, pars = c("beta", "shape", "phi", "psi"))
  list(collapsed = collapsed, seconds = time[[1]] + time[[2]], ess = min(apply(draws, 3, posterior::ess_bulk)), rHat = max(apply(draws, 3, posterior::rhat)),
       medians = unname(apply(draws, 3, median)))
})
cat("\n", jsonlite::toJSON(runs, auto_unbox = TRUE), "\n")
