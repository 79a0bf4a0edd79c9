# Samples Table 4's model with a factor for each bridge, in both usual forms. Compiling is not timed. Argument: the file.
suppressMessages(library(rstan))
pairs <- read.table(commandArgs(TRUE)[1], col.names = c("from", "to", "interval", "bridge", "traffic", "area"))

# The same savings as ours: identical rows are merged, and a bridge's stays in one rating become one long stay.
pairs <- transform(subset(pairs, from < 7), weight = 1)
rows <- rbind(
  transform(aggregate(interval ~ from + to + bridge + traffic + area, subset(pairs, from == to), sum), weight = 1),
  aggregate(weight ~ from + to + bridge + traffic + area + interval, subset(pairs, from < to), sum))
rows <- rows[order(rows$from, rows$to), ]
first <- which(!duplicated(rows[c("from", "to")]))
data <- with(rows, list(
  N = nrow(rows), B = length(first), G = length(unique(bridge)), first = first, last = c(first[-1] - 1, nrow(rows)),
  start = from[first], end = to[first], bridge = as.integer(factor(bridge)), interval = interval, weight = weight, x = cbind(1, traffic, area)))

model <- stan_model("factors.stan", boost_lib = "/usr/include")
runs <- lapply(c(1, 0), function(centred) {
  time <- system.time(fit <- sampling(model, c(data, centred = centred), chains = 1, iter = 1500, warmup = 500, seed = 1, refresh = 0, init_r = 1))
  draws <- as.array(fit, pars = c("beta", "spread"))
  run <- list(form = if (centred) "centred" else "not centred", seconds = time[[1]] + time[[2]], ess = min(apply(draws, 3, posterior::ess_bulk)),
              mean = unname(apply(draws, 3, mean)), sd = unname(apply(draws, 3, sd)))
  message(jsonlite::toJSON(run, auto_unbox = TRUE))
  run
})
cat("\n", jsonlite::toJSON(runs, auto_unbox = TRUE), "\n")
