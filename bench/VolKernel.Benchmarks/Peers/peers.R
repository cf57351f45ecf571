# The peers' side of the comparison. Arguments: the case, a file of doubles, the number of series in it, and the AR order.
# It prints the contenders' names, and then answers one line for each line of input:
#   answer NAME INDEX   the estimates on one series
#   time NAME REPEATS   the seconds that one fit takes, over that many passes through all the series
args <- commandArgs(trailingOnly = TRUE)
values <- readBin(args[2], "double", file.size(args[2]) / 8)
series <- asplit(matrix(values, ncol = as.integer(args[3])), 2)
problems <- lapply(series, as.vector)

if (args[1] == "garch") {
  suppressMessages(library(tseries))
  contenders <- list("tseries::garch" = function(y) garch(y, order = c(1, 1), trace = FALSE)$coef)
} else if (args[1] == "garch-t") {
  suppressMessages(library(fGarch))
  contenders <- list(fGarch = function(y) garchFit(~ garch(1, 1), data = y, cond.dist = "std", trace = FALSE)@fit$coef)
} else if (args[1] == "aparch") {
  suppressMessages(library(fGarch))
  contenders <- list(fGarch = function(y) garchFit(~ aparch(1, 1), data = y, trace = FALSE)@fit$coef)
} else {
  # The lag matrix is built here, outside the peer's time.
  suppressMessages(library(quantreg))
  problems <- lapply(problems, function(y) {
    lags <- embed(y, as.integer(args[4]) + 1)
    list(x = cbind(1, lags[, -1]), y = lags[, 1])
  })
  contenders <- list(
    rq.fit.pfn = function(p) rq.fit.pfn(p$x, p$y)$coefficients,
    rq.fit.fnb = function(p) rq.fit.fnb(p$x, p$y)$coefficients)

  # The simplex is quadratic in n, and would take minutes on a million rows.
  if (length(problems[[1]]$y) <= 1e5) contenders$rq.fit.br <- function(p) rq.fit.br(p$x, p$y)$coefficients
}

options(warn = -1)
set.seed(1)
reply <- function(words) {
  cat(words, "\n")
  flush(stdout())
}
reply(names(contenders))
input <- file("stdin", "r")
while (length(line <- readLines(input, 1)) > 0) {
  words <- strsplit(line, " ")[[1]]
  fit <- contenders[[words[2]]]
  count <- as.integer(words[3])
  if (words[1] == "answer") {
    reply(sprintf("%.17g", fit(problems[[count + 1]])))
  } else {
    start <- Sys.time()
    for (pass in seq_len(count)) for (problem in problems) fit(problem)
    reply(sprintf("%.9g", as.numeric(Sys.time() - start, units = "secs") / (count * length(problems))))
  }
}
