# Reads a file of inspections with data.table, and sorts it by asset and date. Starting R and loading the package are not counted.
suppressMessages(library(data.table))
setDTthreads(1)  # More threads would only add processor seconds.
file <- commandArgs(trailingOnly = TRUE)[1]
used <- system.time({
  rows <- fread(file)
  setkey(rows, bridge, inspected)
})

# The pairs are counted off the clock, as a check on ours.
pairs <- rows[, sum(bridge == shift(bridge) & deck >= shift(deck), na.rm = TRUE)]
cat(sprintf('{"seconds": %f, "pairs": %d}\n', used[["user.self"]] + used[["sys.self"]], pairs))
