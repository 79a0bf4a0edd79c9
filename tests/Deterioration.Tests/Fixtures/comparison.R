# Writes comparison.json: two models' simulated log-likelihoods, and how R's loo package compares them. Run: Rscript comparison.R
library(loo)
set.seed(1)

# Normal observations. One model estimates their mean, and the other all but fixes it at 0.
y <- rnorm(16, 0.7)
models <- list(free = rnorm(120, mean(y), 0.25), fixed = rnorm(120, 0, 0.05))
logs <- lapply(models, function(centre) signif(sapply(y, function(one) dnorm(one, centre, 1, log = TRUE)), 6))
fits <- lapply(logs, function(x) suppressWarnings(loo(x, r_eff = rep(1, ncol(x)))))
compared <- loo_compare(fits)
rows <- lapply(names(models), function(name) list(
  name = name, logLikelihoods = t(logs[[name]]), looic = compared[name, "looic"], pLoo = compared[name, "p_loo"],
  waic = suppressWarnings(waic(logs[[name]]))$estimates["waic", "Estimate"],
  elpdDiff = compared[name, "elpd_diff"], seDiff = compared[name, "se_diff"]))
jsonlite::write_json(list(source = paste("loo", packageVersion("loo")), models = rows), "comparison.json", digits = NA, auto_unbox = TRUE)
print(compared)
