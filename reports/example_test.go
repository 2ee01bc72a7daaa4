package reports_test

import (
	"context"
	"fmt"
	"log"
	"strings"

	"github.com/erratum-go/erratum/conditions"
	"github.com/erratum-go/erratum/papers"
	"github.com/erratum-go/erratum/reports"
)

// Hutchinson's equation has the equilibrium K, and loses stability at
// tau = π/(2r), which is 0.87266… here. The paper has two digits the wrong way round.
const hutchinson = `
title = "Hutchinson's equation"

[parameters]
positive = ["r", "K", "tau"]

[model]
x = "r*x*(1 - x(t - tau)/K)"

[examples.1]
r = 1.8
K = 100

[[claim]]
id = "equilibrium"
that = "x_star == K"

[[claim]]
id = "critical-delay"
at = "Example 1"
example = "1"
value = "critical(tau)"
printed = "0.8772"
`

// A test audits a paper in three calls. It would read the file with papers.Load,
// and fail unless the report has passed.
func Example() {
	paper, err := papers.Parse("hutchinson.toml", []byte(hutchinson))
	if err != nil {
		log.Fatal(err)
	}
	report, err := conditions.Check(context.Background(), nil, paper)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println("passed:", report.Passed())

	var table strings.Builder
	if err := reports.Write(&table, report, reports.Table, nil); err != nil {
		log.Fatal(err)
	}
	// The worst finding comes first.
	for _, line := range strings.Split(table.String(), "\n")[:3] {
		fmt.Println(line)
	}
	// Output:
	// passed: false
	// refuted (fails): critical-delay, Example 1
	//   printed     0.8772
	//   computed    0.87266463
}
