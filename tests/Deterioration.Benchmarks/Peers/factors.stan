// markov.stan with a lognormal factor of mean 1 for each bridge, sampled as a parameter: as the log factor itself, or as its normal score.
data {
  int N;
  int B;
  int G;
  int first[B];
  int last[B];
  int start[B];
  int end[B];
  int bridge[N];
  vector[N] interval;
  vector[N] weight;
  matrix[N, 3] x;
  int<lower=0, upper=1> centred;
}
transformed data {
  vector[N] log_interval = log(interval);
  int place[6, 3] = {{1, 14, 2}, {3, 4, 5}, {6, 7, 14}, {8, 9, 10}, {11, 14, 14}, {12, 13, 14}};
}
parameters {
  vector[13] beta;
  real<lower=0> spread;
  vector[G] raw;
}
model {
  vector[14] padded = append_row(beta, 0);
  vector[G] log_factor = centred ? raw : spread * raw - square(spread) / 2;
  vector[N] base = log_interval + log_factor[bridge];
  beta ~ normal(0, 100);
  spread ~ exponential(2);
  if (centred) raw ~ normal(-square(spread) / 2, spread); else raw ~ std_normal();
  for (b in 1:B) {
    int n = last[b] - first[b] + 1;
    int states = end[b] - start[b] + 1;
    vector[n] w = weight[first[b]:last[b]];
    vector[n] exposure[states];
    for (k in 1:states) {
      if (start[b] + k == 8) {
        exposure[k] = rep_vector(0, n);
      } else {
        vector[n] logs = base[first[b]:last[b]] + x[first[b]:last[b]] * padded[place[start[b] + k - 1]];
        exposure[k] = exp(logs);
        if (k < states) target += dot_product(w, logs);
      }
    }
    if (states == 1) {
      target += -dot_product(w, exposure[1]);
    } else {
      vector[n] total = rep_vector(0, n);
      for (h in 1:states) {
        vector[n] term = exp(-exposure[h]);
        for (k in 1:states) if (k != h) term = term ./ (exposure[k] - exposure[h]);
        total += term;
      }
      target += dot_product(w, log(total));
    }
  }
}
