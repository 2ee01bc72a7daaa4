package expr_test

import (
	"fmt"
	"log"
	"math/big"

	"github.com/erratum-go/erratum/expr"
)

func Example() {
	response, err := expr.Parse(`$\frac{ax}{m + x}$`, "a", "m", "x")
	if err != nil {
		log.Fatal(err)
	}
	slope, err := response.Diff("x")
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(response)
	fmt.Println(response.Eval(map[string]float64{"a": 4, "m": 1, "x": 3}))
	fmt.Println(slope.Rat(map[string]*big.Rat{"a": big.NewRat(4, 1), "m": big.NewRat(1, 1), "x": big.NewRat(1, 2)}))
	fmt.Println(response.Enclose(map[string][2]float64{"a": {2, 4}, "m": {1, 1}, "x": {3, 3}}))
	// Output:
	// a*x/(m + x)
	// 3 <nil>
	// 16/9 <nil>
	// 1.5 3 <nil>
}

func ExampleParse_ambiguous() {
	_, err := expr.Parse("τ + 1/2x", "tau", "x")
	fmt.Println(err)
	// Output: character 5: "1/2x" can be read two ways: write (1/2)*x or 1/(2*x)
}
