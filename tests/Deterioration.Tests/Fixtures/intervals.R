# Writes intervals.json: simulated lifetimes with counts and every kind of censoring, and the survival package's fits. Run: Rscript intervals.R
library(survival)
set.seed(1)

n <- 120
x <- round(runif(n), 2)
life <- 10 * (rexp(n) / exp(x))^(1 / 2.2)
every <- sample(c(0, 2, 3, 5), n, replace = TRUE)
end <- sample(c(6, 9, 15), n, replace = TRUE)
lower <- ifelse(every == 0, round(life, 1), floor(life / every) * every)
upper <- ifelse(every == 0, lower, lower + every)
survived <- life > end
rows <- data.frame(lower = ifelse(survived, end, ifelse(lower == 0, NA, lower)), upper = ifelse(survived, NA, upper), count = sample(1:9, n, replace = TRUE), x = x)

control <- survreg.control(rel.tolerance = 1e-13, maxiter = 200)
fits <- sapply(c("weibull", "lognormal", "loglogistic", "exponential"), simplify = FALSE, function(distribution) {
  fit <- survreg(Surv(lower, upper, type = "interval2") ~ x, rows, weights = count, dist = distribution, control = control)
  b10 <- predict(fit, data.frame(x = 0.3), type = "quantile", p = 0.1)
  list(logLikelihood = fit$loglik[2], coefficients = unname(coef(fit)), scale = fit$scale, lastError = sqrt(tail(unname(diag(fit$var)), 1)), b10 = unname(b10))
})

late <- data.frame(entry = round(runif(n) * 0.6 * pmin(life, end), 1), time = round(pmin(life, end), 1), event = as.numeric(!survived), count = rows$count)
product <- summary(survfit(Surv(entry, time, event) ~ 1, late[rep(1:n, late$count), ], conf.type = "log-log"))
jsonlite::write_json(
  list(source = paste("survival", packageVersion("survival")), rows = as.list(rows), fits = fits, late = as.list(late),
       kaplanMeier = list(age = product$time, survival = product$surv, lower = product$lower, upper = product$upper)),
  "intervals.json", digits = 12, auto_unbox = TRUE, na = "null")
