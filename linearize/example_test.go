package linearize_test

import (
	"context"
	"fmt"
	"log"

	"github.com/erratum-go/erratum/linearize"
	"github.com/erratum-go/erratum/papers"
)

// Hutchinson's equation loses stability when r·tau reaches π/2.
func ExampleAnalyze() {
	paper, err := papers.Parse("hutchinson.toml", []byte(`
[parameters]
positive = ["r", "K"]
nonnegative = ["tau"]

[model]
x = "r*x*(1 - x(t - tau)/K)"
`))
	if err != nil {
		log.Fatal(err)
	}
	analysis, err := linearize.Analyze(context.Background(), paper, "", "r=2", "K=100", "tau=1")
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println("equilibrium:", analysis.Equilibrium())
	fmt.Println("delayed Jacobian:", analysis.Jacobian("tau"))
	fmt.Printf("rightmost root: %.4f\n", analysis.Roots()[0])
	// Output:
	// equilibrium: [100]
	// delayed Jacobian: [[-2]]
	// rightmost root: (0.1728+1.6737i)
}
