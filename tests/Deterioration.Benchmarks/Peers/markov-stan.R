# Samples Table 4's model with Stan's defaults, and with a dense metric. Compiling is not timed. Argument: the file.
suppressMessages(library(rstan))
pairs <- read.table(commandArgs(TRUE)[1], col.names = c("from", "to", "interval", "bridge", "traffic", "area"))

# The same savings as ours: identical rows are merged, and stays with the same covariates become one long stay.
pairs <- transform(subset(pairs, from < 7), weight = 1)
rows <- rbind(
  transform(aggregate(interval ~ from + to + traffic + area, subset(pairs, from == to), sum), weight = 1),
  aggregate(weight ~ from + to + traffic + area + interval, subset(pairs, from < to), sum))
rows <- rows[order(rows$from, rows$to), ]
first <- which(!duplicated(rows[c("from", "to")]))
data <- with(rows, list(
  N = nrow(rows), B = length(first), first = first, last = c(first[-1] - 1, nrow(rows)), start = from[first], end = to[first],
  interval = interval, weight = weight, x = cbind(1, traffic, area)))

model <- stan_model("markov.stan", boost_lib = "/usr/include")
runs <- lapply(c(diagonal = "diag_e", dense = "dense_e"), function(metric) {
  time <- system.time(fit <- sampling(model, data, seed = 1, refresh = 0, control = list(metric = metric)))
  draws <- as.array(fit, pars = "beta")
  list(seconds = time[[1]] + time[[2]], ess = min(apply(draws, 3, posterior::ess_bulk)))
})
cat("\n", jsonlite::toJSON(unname(Map(c, runs, metric = names(runs))), auto_unbox = TRUE), "\n")
