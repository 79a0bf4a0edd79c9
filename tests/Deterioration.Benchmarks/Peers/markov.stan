// Equation 12 of Kaito and Kobayashi, vectorised over the rows that share their two ratings.
data {
  int N;
  int B;
  int first[B];
  int last[B];
  int start[B];
  int end[B];
  vector[N] interval;
  vector[N] weight;
  matrix[N, 3] x;
}
transformed data {
  vector[N] log_interval = log(interval);
  // Each rating's intercept, traffic and area among the coefficients; 14 is a zero.
  int place[6, 3] = {{1, 14, 2}, {3, 4, 5}, {6, 7, 14}, {8, 9, 10}, {11, 14, 14}, {12, 13, 14}};
}
parameters {
  vector[13] beta;
}
model {
  vector[14] padded = append_row(beta, 0);
  beta ~ normal(0, 100);
  for (b in 1:B) {
    int n = last[b] - first[b] + 1;
    int states = end[b] - start[b] + 1;
    vector[n] w = weight[first[b]:last[b]];
    vector[n] exposure[states];
    for (k in 1:states) {
      if (start[b] + k == 8) {
        exposure[k] = rep_vector(0, n);
      } else {
        vector[n] logs = log_interval[first[b]:last[b]] + x[first[b]:last[b]] * padded[place[start[b] + k - 1]];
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
