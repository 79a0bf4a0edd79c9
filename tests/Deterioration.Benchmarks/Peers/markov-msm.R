# Fits Table 4's model to the New York decks with msm's fastest method. Argument: the file.
library(msm)
pairs <- read.table(commandArgs(TRUE)[1], col.names = c("from", "to", "interval", "bridge", "traffic", "area"))
long <- with(pairs, data.frame(
  subject = rep(seq_along(from), each = 2), time = c(rbind(0, interval)), state = c(rbind(from, to)),
  traffic = rep(traffic, each = 2), area = rep(area, each = 2)))
allowed <- rbind(cbind(0, diag(6)), 0)
start <- crudeinits.msm(state ~ time, subject, qmatrix = allowed, data = long)
terms <- list("1-2" = ~area, "2-3" = ~ traffic + area, "3-4" = ~traffic, "4-5" = ~ traffic + area, "6-7" = ~traffic)
time <- system.time(fit <- suppressWarnings(msm(state ~ time, subject, data = long, qmatrix = start, covariates = terms, opt.method = "fisher")))
cat(jsonlite::toJSON(list(seconds = time[[1]] + time[[2]], logLikelihood = -fit$minus2loglik / 2), auto_unbox = TRUE, digits = NA), "\n")
