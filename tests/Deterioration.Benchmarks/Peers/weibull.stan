// The two-dimensional mixed Weibull model with the independent copula, one covariate, and our default priors. Devices are sorted by type.
// With `collapsed`, each type's speed is integrated out in closed form, which only the independent copula allows.
data {
  int N;
  int I;
  int last[I];
  int devices[I];
  vector[N] log_time;
  vector[N] load;
  vector[N] event;
  int<lower=0, upper=1> collapsed;
}
transformed data {
  vector[I] failures;
  vector[I] failure_times;
  real failure_load = dot_product(event, load);
  for (i in 1:I) {
    int from = last[i] - devices[i] + 1;
    failures[i] = sum(event[from:last[i]]);
    failure_times[i] = dot_product(event[from:last[i]], log_time[from:last[i]]);
  }
}
parameters {
  vector[2] beta;
  real<lower=0> shape;
  real<lower=0> phi;
  real<lower=0> psi;
  vector<lower=0>[I] rho;
  vector<lower=0>[collapsed ? 0 : I] epsilon;
}
model {
  vector[I] k = shape * rho;
  vector[I] exposure;
  for (i in 1:I) {
    int from = last[i] - devices[i] + 1;
    exposure[i] = exp(beta[1]) * sum(exp(beta[2] * load[from:last[i]] + k[i] * log_time[from:last[i]]));
  }
  target += sum(failures) * beta[1] + failure_load * beta[2] + dot_product(failures, log(k)) + dot_product(failure_times, k);
  if (collapsed) {
    target += I * (phi * log(phi) - lgamma(phi)) + sum(lgamma(phi + failures)) - dot_product(phi + failures, log(phi + exposure));
  } else {
    target += dot_product(failures, log(epsilon)) - dot_product(epsilon, exposure);
    epsilon ~ gamma(phi, phi);
  }
  rho ~ gamma(psi, psi);
  beta ~ normal(0, 100);
  shape ~ gamma(1, 0.1);
  phi ~ gamma(0.2, 0.004);
  psi ~ gamma(0.2, 0.004);
}
