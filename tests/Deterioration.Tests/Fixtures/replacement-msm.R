# Writes replacement-msm.json: histories that msm simulates from a cyclic chain with a repair, and msm's fit to them. Run: Rscript replacement-msm.R
library(msm)
set.seed(1)

# Ratings 1 to 4, replacement from 4, and repair from 3 to 2. The covariate acts on the first hazard and on replacement.
q <- rbind(c(0, 0.3, 0, 0), c(0, 0, 0.2, 0), c(0, 0.1, 0, 0.15), c(0.25, 0, 0, 0))
sites <- 250
visits <- data.frame(subject = rep(seq_len(sites), each = 5), time = c(replicate(sites, cumsum(c(0, round(runif(4, 1, 7), 1))))),
                     x = rep(round(rnorm(sites), 1), each = 5))
visits$state <- simmulti.msm(visits, q, covariates = list(x = c(0.4, 0, 0, 0, -0.5)))$state

terms <- list("1-2" = ~x, "4-1" = ~x)
stated <- msm(state ~ time, subject, data = visits, qmatrix = q, fixedpars = TRUE)
fit <- msm(state ~ time, subject, data = visits, qmatrix = q, covariates = terms, center = FALSE, control = list(reltol = 1e-15, maxit = 1000))

# msm's order is by row of the generator (1-2, 2-3, 3-2, 3-4, 4-1), then the effects.
order <- c(1, 6, 2, 4, 5, 10, 3)
jsonlite::write_json(
  list(source = paste("msm", packageVersion("msm")), visits = as.list(visits), statedLogLikelihood = -stated$minus2loglik / 2,
       logLikelihood = -fit$minus2loglik / 2, point = unname(fit$estimates[order]), errors = unname(sqrt(diag(fit$covmat))[order])),
  "replacement-msm.json", digits = 12, auto_unbox = TRUE)
