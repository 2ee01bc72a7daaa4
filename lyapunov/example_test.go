package lyapunov_test

import (
	"fmt"
	"log"

	"github.com/erratum-go/erratum/lyapunov"
	"github.com/erratum-go/erratum/papers"
)

const file = `
title = "A linear equation"

[parameters]
positive = ["a", "tau"]
real = ["b"]

[model]
x = "-a*x + b*x(t - tau)"

[functionals]
V = "x^2 + a*integral(x(u)^2, u, t - tau, t)"
`

func ExampleRate() {
	paper, err := papers.Parse("linear.toml", []byte(file))
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(lyapunov.Rate(paper, "V"))
	fmt.Println(lyapunov.Rate(paper, "integral(integral(x(u)^2, u, v, t), v, t - tau, t)"))
	// Output:
	// 2*x*(-a*x + b*x(t - tau)) + a*(x^2 - x(t - tau)^2) <nil>
	// -integral(x(t - s)^2, s, 0, tau) + tau*x^2 <nil>
}

func ExampleWeights() {
	fmt.Println(lyapunov.Weights([][]float64{{2, -1}, {-2, 3}}))
	fmt.Println(lyapunov.Weights([][]float64{{2, -3}, {-2, 3}}))
	// Output:
	// [1.25 0.75] <nil>
	// [] not a nonsingular M-matrix
}
