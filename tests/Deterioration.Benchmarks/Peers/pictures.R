# Draws the lines and markers of a Plotly figure with R's own graphics, a panel for each axis, into a PNG of the same size.
figure <- jsonlite::fromJSON(commandArgs(TRUE)[1], simplifyDataFrame = FALSE)
panels <- split(figure$data, sapply(figure$data, function(trace) trace$xaxis))
draw <- function() {
  png(tempfile(), width = 860, height = figure$layout$height, type = "cairo")
  par(mfrow = n2mfrow(length(panels)), mar = c(2, 2, 1, 1))
  for (traces in panels) {
    plot(NULL, xlim = range(lapply(traces, `[[`, "x")), ylim = range(lapply(traces, `[[`, "y")))
    for (i in seq_along(traces)) lines(traces[[i]]$x, traces[[i]]$y, col = i, type = if (traces[[i]]$mode == "markers") "p" else "l", pch = 20)
  }
  dev.off()
}
invisible(draw())
spent <- system.time(for (run in 1:5) draw())
cat(jsonlite::toJSON(list(seconds = (spent[["user.self"]] + spent[["sys.self"]]) / 5), auto_unbox = TRUE), "\n")
