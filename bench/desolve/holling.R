# Times deSolve's dede on the job of BenchmarkHolling in internal/dde: to t = 10,000
# at tolerance 1e-8, read at every whole time. The error is the larger of the two
# states' at t = 50, against a run at 1e-13.
#
# Usage: Rscript bench/desolve/holling.R   (needs r-cran-desolve and r-base-dev)
library(deSolve)

script <- sub("^--file=", "", grep("^--file=", commandArgs(), value = TRUE))
invisible(file.copy(file.path(dirname(script), "holling.c"), tempdir()))
setwd(tempdir())
stopifnot(system2(file.path(R.home("bin"), "R"), c("CMD", "SHLIB", "holling.c"), stdout = FALSE) == 0)
dyn.load(paste0("holling", .Platform$dynlib.ext))

solve <- function(tau, until, tol) {
  dede(c(x = 0.06, y = 0.06), 0:until, "rates", tau, dllname = "holling", initfunc = "initialize",
       rtol = tol, atol = tol, control = list(mxhist = 1e5))
}

for (tau in c(0.43, 0.6)) {
  seconds <- min(replicate(3, system.time(solve(tau, 10000, 1e-8))[["user.self"]]))
  error <- max(abs(solve(tau, 50, 1e-8)[51, -1] - solve(tau, 50, 1e-13)[51, -1]))
  cat(sprintf("deSolve tau=%g seconds=%.3f error=%.1e\n", tau, seconds, error))
}
