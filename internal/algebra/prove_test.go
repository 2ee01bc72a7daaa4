package algebra

import (
	"context"
	"testing"

	"github.com/erratum-go/erratum/internal/evidence"
	"github.com/erratum-go/erratum/internal/tree"
)

// The statements below are textbook facts, or were derived by hand.

var identities = []string{
	"⊢ (x^2 - y^2)/(x + y) == x - y",
	"⊢ (x^3 - y^3)/(x^2 + x*y + y^2) == x - y",
	"⊢ 0.1 + 0.2 == 0.3 and 1e20 + 1 - 1e20 == 1 and 2^3^2 == 512",
	"a b in real ⊢ exp(a + b) == exp(a)*exp(b) and exp(2*a) == exp(a)^2 and e^a == exp(a)",
	"a in real ⊢ exp(a) == exp(a/2)*exp(a/3)*exp(a/6)",
	"⊢ exp(a/(1 + x) + b/c) == exp(a/(1 + x))*exp(b/c)",
	"⊢ exp(log(x)) == x and log(x*y^2/4) == log(x) + 2*log(y) - 2*log(2)",
	"⊢ exp(log(3)) == 3 and sqrt(2)^2 == 2 and sin(pi) == 0 and log(e) == 1",
	"⊢ sqrt(8) == 2*sqrt(2) and sqrt(2)*sqrt(3) == sqrt(6) and 8^(2/3) == 4",
	"⊢ sqrt(3 + 2*sqrt(2)) == 1 + sqrt(2)",
	"⊢ 1/(sqrt(2) - 1) == sqrt(2) + 1",
	"⊢ sqrt(4*m) == 2*sqrt(m) and sqrt(x)^2 == x and sqrt(x)*x^(1/3) == x^(5/6)",
	"⊢ x^(n - 1)*x == x^n and (x^(1/n))^n == x and (x*y)^n == x^n*y^n and 4^n == 2^(2*n)",
	"⊢ (x^9.65)^(1/9.65) == x",
	"x in real ⊢ sqrt(x^2) == abs(x) and abs(x)^2 == x^2 and abs(-2*x) == 2*abs(x)",
	"x in real; x != 0 ⊢ log(x^2) == 2*log(abs(x))",
	"x y in real ⊢ min(x, y) + max(x, y) == x + y and max(x, y) == if(x > y, x, y)",
	"x y z in real ⊢ min(x, y, z) == min(z, min(y, x))",
	"x in real ⊢ sin(x)^2 + cos(x)^2 == 1 and sin(2*x) == 2*sin(x)*cos(x) and cos(x - pi/2) == sin(x)",
	"x y in real ⊢ cos(x + y) == cos(x)*cos(y) - sin(x)*sin(y)",
	"x in real ⊢ cosh(x)^2 - sinh(x)^2 == 1 and tanh(x) == sinh(x)/cosh(x) and 1 - tanh(x)^2 == 1/cosh(x)^2",
	"⊢ cos(pi/3) == 1/2 and tan(pi/4) == 1 and sin(-7*pi/6) == 1/2 and sin(pi/12) == (sqrt(6) - sqrt(2))/4",
	"⊢ acos(0) == pi/2 and atan(1) == pi/4 and acos(-1/2) == 2*pi/3 and atan(sqrt(3)) == pi/3",
	"a < b; w := sqrt(b^2 - a^2); tau := acos(-a/b)/w ⊢ a + b*cos(w*tau) == 0 and w == b*sin(w*tau)",
	"x in real ⊢ if(x > 0, log(x), 0) == log(max(x, 1)) or x < 1",
	"⊢ abscissa + x == x + abscissa and (stable or not stable) and x < inf",
	"a b in real; a == 2*b ⊢ exp(a) == exp(b)^2",
}

var equilibria = []string{
	gause + "⊢ a1 - a11*x - a12*y/(m + x) + x*a12*y/(m + x)^2 == a12*x*y/(m + x)^2",
	gause + "⊢ x < a1/a11 and a21 > a2 and y < a21/a22",
	gause + "⊢ a1*(a21 - a2) > m*a2*a11",
	holling + "⊢ a1 - a11*x - a12*x*y/q + x*(-a12*y/q + 2*a12*x^2*y/q^2) == a12*x*y*(x^2 - m)/q^2",
	holling + "⊢ a1^2*(a21 - a2) > m*a2*a11^2",
	holling + "⊢ x > sqrt(m*a2/(a21 - a2))",
	gause + "M := a1/a11*exp(a1*tau1); g := ((a21 - a2)*M - m*a2)/(m + M) ⊢ y < g/a22*exp(g*tau3)",
	holling + `A11 := -a11*x; A12 := -a12*x^2/q; B := a12*x*y*(x^2 - m)/q^2; A21 := 2*m*a21*x*y/q^2; A22 := -a22*y;
		P := A12 - A21 - 2*(A11 + B); Q := A12 - A21 - 2*A22 ⊢
		A11*tau*(2*A11 - 2*abs(B) + A12) - A21*A22*tau < P and A11*A12*tau - A22*tau*(A21 - 2*A22) < Q iff
		tau < min(P/(A11*(2*A11 - 2*abs(B) + A12) - A21*A22), Q/(A11*A12 - A22*(A21 - 2*A22)))`,
	gause + `M := a1/a11*exp(a1*tau1); g := ((a21 - a2)*M - m*a2)/(m + M); N := g/a22*exp(g*tau3); k := a12*y/(m*(m + x));
		r11 := a11 - k - a11*M*tau1*(a11 + k); r12 := -a12/m*(1 + a11*M*tau1);
		r21 := -a21/(m + x)*(1 + a22*N*tau3); r22 := a22*(1 - a22*N*tau3);
		r11 > 0; r22 > 0; r11*r22 - r12*r21 > 0 ⊢ (r22 - r21)/(r11*r22 - r12*r21) > 0`,
	holling + `A := -a11*x + a12*x*y*(x^2 - m)/q^2; B := -a12*x^2/q; C := 2*m*a21*x*y/q^2; D := -a22*y;
		F := A^2 - D^2 + 2*B*C; G := B^2*C^2 - D^2*A^2;
		F^2 - 4*G < 0 or (A < 0 and D*A + B*C < 0 and F > 0) ⊢ w^4 + F*w^2 + G > 0`,
	ratio + "⊢ x == (a*m*f - c*(f - d))/(b*m*f) and y == (a*m*f - c*(f - d))*(f - d)/(b*m^2*f*d)",
	ratio + "⊢ 0 < f - d < a*m*f/c",
	harvest + "⊢ -k2*b2*(r1*b2 - k1*al2*b1)/k1*x^2 + b2*(-r1*r2/k1 + k2*(al1*al2 - r2*b1 + r1*b2 + b1*q2*E - b2*q1*E))*x + b2*(r1*r2 - r2*k2*al1 - r2*q1*E + k2*al1*q2*E) == 0",
	stage + "⊢ y2 == al*x1*y1/g*(1 - exp(-g*tau))",
	stage + "⊢ r1 - 2*a11*x1 - a13*y1 - D1 == -a11*x1 - D1*x2/x1",
	stage + "r1/a11 >= r2/a22 ⊢ x1 < r1/a11",
	nicholson + "⊢ x == log(p/d)/a and p > d",
	nicholson + "⊢ p*exp(-a*x)*(1 - a*x) == d*(1 - log(p/d))",
	nicholson + "⊢ a*x < 2 iff p/d < e^2",
	"0 = 8*x*exp(-x) - x ⊢ x == 3*log(2)",
	mackey + "⊢ x == (b/g - 1)^(1/n)",
	mackey + "⊢ b/(1 + x^n) - b*x*n*x^(n - 1)/(1 + x^n)^2 == g*(1 - n*(1 - g/b))",
	mackey + "⊢ x > 1 iff b > 2*g",
	"0 = 2*x/(1 + x^9.65) - x ⊢ x == 1",
	"0 = b*x/(1 + x^10) - g*x ⊢ x == (b/g - 1)^(1/10)",
	sir + "⊢ I == mu*(R0 - 1)/b and S == L/(mu*R0) and R0 > 1",
	hiv + "⊢ v == d/b*(R0 - 1) and R0 > 1",
	"0 = a*x^2 + b*x - c ⊢ x == (sqrt(b^2 + 4*a*c) - b)/(2*a)",
	"b in real; 0 = a*x^2 + b*x - c ⊢ x == (sqrt(b^2 + 4*a*c) - b)/(2*a)",
	"x in real; 0 = -x + a*tanh(x); a <= 1 ⊢ x == 0",
	"x in [0.618, 0.6181]; 0 = x^2 + x - 1 ⊢ x == (sqrt(5) - 1)/2 and x^3 == 2*x - 1",
	"x in [1.41, 1.42]; 0 = x^4 - 5*x^2 + 6 ⊢ x^2 == 2",
	"x in [1.93, 1.94]; y in [0.51, 0.52]; 0 = x^2 + y^2 - 4; 0 = x*y - 1 ⊢ x + y == sqrt(6)",
	"x in [1.58, 1.59]; y in [1.22, 1.23]; 0 = x^2 + y^2 - 4; 0 = x^2 - y^2 - 1 ⊢ 4*x^2*y^2 == 15",
	"0 = x*(3 - x - exp(-1)*y); 0 = y*(-1 + x - y) ⊢ y == 2*e/(e + 1)",
}

var inequalities = []string{
	"x in (0, 1) ⊢ x*(1 - x) <= 1/4 and x < 1",
	"x in [0, 1] ⊢ (x^2 - 1/2)^2 >= 0 and x^5 - x + 0.54 > 0",
	"x in real ⊢ x^4 - 4*x + 3 >= 0",
	"⊢ 2*x + 4*y < 6 iff x + 2*y < 3",
	"t1 t3 in nonnegative; A := -53/18; B := 1/54; C := -1/3; D := 4/27 ⊢ 2*(A + B) - C + D + A*t1*(2*A - 2*B + C) - D*C*t3 < 0 iff 8957*t1 + 24*t3 < 2610",
	"⊢ a*t < b and c*t < d iff t < min(b/a, d/c)",
	"⊢ max(s, t) < a iff s < a and t < a",
	"⊢ r*exp(-g*tau) > d iff tau < log(r/d)/g",
	"⊢ sqrt(a) < b iff a < b^2",
	"⊢ exp(a) < exp(b) iff a < b",
	"⊢ log(a) < log(b) iff a < b",
	"⊢ a^n < b^n iff a < b",
	"⊢ r*tau < pi/2 iff tau < pi/(2*r)",
	"a b in real ⊢ abs(b) < a iff -a < b < a",
	"a b in real ⊢ a^2 + b^2 >= 2*a*b and abs(a + b) <= abs(a) + abs(b)",
	"a b in real ⊢ a*b <= k*a^2/2 + b^2/(2*k)",
	"x y z in real ⊢ x^2 + y^2 + z^2 >= x*y + y*z + z*x",
	"x y in real ⊢ x^2 + x*y + y^2 + 1 > x",
	"x y in real; b^2 < 4*a*c ⊢ a*x^2 + b*x*y + c*y^2 >= 0",
	"x y in real ⊢ x^4*y^2 + x^2*y^4 + 1 >= 3*x^2*y^2",
	"⊢ (a + b)/2 >= sqrt(a*b) and x + 1/x >= 2",
	"⊢ x/(m + x^2) <= 1/(2*sqrt(m))",
	"⊢ x^3 + y^3 + z^3 >= 3*x*y*z",
	"⊢ x + y + 1/(x*y) >= 3",
	"⊢ 3 - a/b - b/c - c/a <= 0",
	"⊢ a/(b + c) + b/(a + c) + c/(a + b) >= 3/2",
	"⊢ sqrt(a + b) < sqrt(a) + sqrt(b)",
	"a > b; b > c; c*d > 1 ⊢ a*d > 1",
	"a b c in real; a + b <= 2; a - b <= 0; c <= a ⊢ c <= 1",
	"a*d > b*c ⊢ (a + d)^2 > 4*b*c",
	"u in real ⊢ exp(u) >= 1 + u and abs(tanh(u)) <= abs(u) and abs(tanh(u)) < 1",
	"⊢ log(u) <= u - 1 and x - y - y*log(x/y) >= 0",
	"tau in nonnegative ⊢ exp(-d*tau) <= 1 and a/b*exp(a*tau) >= a/b",
	"⊢ 1 - exp(-d*tau) < d*tau",
	"⊢ x*exp(-a*x) <= 1/(a*e)",
	"x in real ⊢ -1 <= sin(x) <= 1 and cos(x) < 2 and abs(sin(x)) <= abs(x)",
	"x in real ⊢ x <= 0 or log(x) < x",
	"x in nonnegative ⊢ x^n >= 0",
	"⊢ sqrt(2) < 1.41422",
	"x in nonnegative ⊢ exp(x) >= 1 + x + x^2/2",
	"⊢ 3 - 1/x - x*v/y - y/w + log(v/w) <= 0",
	"⊢ s*exp(a*s) < t*exp(a*t) iff s < t",
	"p q r in real; q^2 < r^2; z := (2*q - p^2 + sqrt((p^2 - 2*q)^2 - 4*(q^2 - r^2)))/2 ⊢ z > 0 and z^2 + (p^2 - 2*q)*z + q^2 == r^2",
	"b x y in real; a*b > c; x^3 - 3*x*y^2 + a*(x^2 - y^2) + b*x + c == 0; 3*x^2*y - y^3 + 2*a*x*y + b*y == 0 ⊢ x < 0",
	"M := k*exp(r*t); B := r - a*M - q; B > 0 ⊢ k/(2*r)*B*exp((r*(1 - M/k) - a*M - q)*t) < M",
	"z in real; if(z > -a, a/(a + z), inf) < inf ⊢ z + a > 0",
	"x < 1; x > 2 ⊢ x > 5",
}

var byEnclosure = []string{
	"⊢ pi < 22/7",
	"r*tau <= 3/2 ⊢ r*tau < pi/2",
	"x in (0, 1) ⊢ 3*exp(-1) > x",
}

var falsehoods = []string{
	"⊢ (x + y)^2 == x^2 + 2*x*y + y^2 + 1e-30",
	"x in real ⊢ sqrt(x^2) == x",
	"x in real ⊢ log(x^2) == 2*log(x)",
	"x in real ⊢ sqrt(x)^2 == x",
	"x in real ⊢ exp(log(x)) == x",
	"x in real ⊢ (x^2)^(1/2) == x",
	"x in real ⊢ (x^3)^(1/3) == x",
	"x in real ⊢ x^n*x == x^(n + 1)",
	"x in nonnegative; n in real ⊢ x^n >= 0",
	"x y in real; x*y > 0 ⊢ log(x*y) == log(x) + log(y)",
	"x y in real; x*y > 0 ⊢ sqrt(x*y) == sqrt(x)*sqrt(y)",
	"x in real; x^n > 0 ⊢ x > 0",
	"x in real ⊢ 0*log(x) == 0",
	"x in real ⊢ asin(sin(x)) == x",
	"x in real ⊢ sin(asin(x)) == x",
	"⊢ sqrt(-x) >= 0",
	"⊢ 1/(3 - 3) > 0",
	"⊢ 1/(x - x) == 1/(x - x)",
	"⊢ tan(pi/2) > 0",
	"x == 3 ⊢ 1/(x - 3) > 0",
	"0 = x^2 - 2 ⊢ 1/(x - sqrt(2)) == 7",
	"⊢ inf - inf == 0",
	"⊢ x > inf",
	"⊢ inf < inf",
	"x in real ⊢ min(1, log(x)) < 2",
	"⊢ max(a, b) < c iff a < c or b < c",
	"⊢ 2.99 - 1/x - x*v/y - y/w + log(v/w) < -0.01",
	"⊢ root_re(1) == root_re(2)",
	"⊢ stable",
	"x in (0, 1) ⊢ x*(1 - x) < 1/4",
	"x in (0, 1) ⊢ (x - 0.123456789)^2 > 1e-20",
	"x in (0, 1] ⊢ x < 1",
	"⊢ (x^2 - 2)^2 > 0",
	"⊢ x^2 < 1e12 + x",
	"⊢ 2*x + 4*y < 6 iff x + 2*y < 3.001",
	"⊢ 2*x + 4*y < 6 iff x + 2*y <= 3",
	"a in real ⊢ a*x < a iff x < 1",
	"a in nonnegative ⊢ a*x < a iff x < 1",
	"a b in real ⊢ a^2 + b^2 > 2*a*b",
	"⊢ x + y + 1/(x*y) > 3",
	"⊢ x + y + 1/(x*y) >= 3.000000001",
	"⊢ (x^2 - 2)^2 + (y^2 - 3)^2 > 0",
	"x y in real; b^2 <= 4*a*c ⊢ a*x^2 + b*x*y + c*y^2 > 0 or y == 0",
	"u in real ⊢ exp(u) > 1 + u",
	"⊢ log(u) < u - 1",
	"tau in nonnegative ⊢ exp(-d*tau) < 1",
	"⊢ sin(x) > 0",
	"⊢ pi == 3.141592653589793",
	"⊢ pi > 22/7",
	"⊢ exp(a*b) == exp(a)*exp(b)",
	"x in nonnegative; 0 = x*(1 - x) ⊢ x == 1",
	"a b x in real; 0 = a*x - a*b ⊢ x == b",
	"0 = x^2 - b*x + c ⊢ x == (b + sqrt(b^2 - 4*c))/2",
	"0 = x^4 - 5*x^2 + 6 ⊢ x^2 == 2",
	"x in real; 0 = -x + a*tanh(x) ⊢ x == 0",
	ratio + "⊢ x/(m*y + x) == y/(y + x)",
	gause + "⊢ a1 - a11*x - a12*y/(m + x) + x*a12*y/(m + x)^2 == a12*x*y/(m + x)",
	gause + "⊢ 2*m*a11 > a1",
	stage + "⊢ x1 < r1/a11",
	nicholson + "⊢ x == log(d/p)/a",
	mackey + "⊢ x == (b/g - 1)^n",
}

func TestProves(t *testing.T) {
	tables := map[evidence.Grade][][]string{evidence.Exact: {identities, equilibria, inequalities}, evidence.Interval: {byEnclosure}}
	for grade, lists := range tables {
		for _, list := range lists {
			for _, text := range list {
				if got := Prove(t.Context(), problem(t, text)); !got.Proved || got.Grade != grade || len(got.Poles) > 0 {
					t.Errorf("%s: got %+v, want a proof of grade %v", text, got, grade)
				}
			}
		}
	}
}

func TestDoesNotProve(t *testing.T) {
	for _, text := range falsehoods {
		if got := Prove(t.Context(), problem(t, text)); got.Proved || got.Why == "" {
			t.Errorf("%s: got %+v", text, got)
		}
	}
}

func TestPoles(t *testing.T) {
	for text, want := range map[string]string{
		"⊢ (x^2 - y^2)/(x - y) == x + y":       "x - y",
		"x in real ⊢ x/x == 1":                 "x",
		"x in real ⊢ x^-2 > 0":                 "x",
		"⊢ tan(x)*cos(x) == sin(x)":            "cos(x)",
		"a b x in real; a*x == b ⊢ x == b/a":   "a",
		"⊢ 1/(1/(x - 1)) == x - 1":             "x - 1",
		"⊢ if(x < 2, (x - 1)/(x - 1), 1) == 1": "x - 1",
	} {
		got := Prove(t.Context(), problem(t, text))
		if !got.Proved || len(got.Poles) != 1 || got.Poles[0].String() != want {
			t.Errorf("%s: got %+v, want the pole %s", text, got, want)
		}
	}
}

func TestGivesUp(t *testing.T) {
	shared, nested := tree.Symbol("x"), compareZero(tree.Gt, tree.Symbol("x"))
	for range 200 {
		shared = tree.New(tree.Add, tree.New(tree.Mul, shared, shared), tree.Symbol("y"))
		nested = tree.New(tree.Iff, nested, nested)
	}
	for _, goal := range []*tree.Node{
		compareZero(tree.Lt, shared),
		tree.New(tree.Not, nested),
		expression(t, "(a + b + c + d + f + g)^60 < 1"),
		expression(t, "x^1000000 + 10^900000 < 1"),
		expression(t, "(((3 + x - x)^30000)^30000)^30000 < 1"),
	} {
		if got := Prove(t.Context(), Problem{Goal: goal}); got.Proved {
			t.Errorf("got %+v", got)
		}
	}
	cancelled, cancel := context.WithCancel(t.Context())
	cancel()
	if got := Prove(cancelled, problem(t, identities[0])); got.Proved {
		t.Errorf("after cancelling: got %+v", got)
	}
}

func BenchmarkProve(b *testing.B) {
	for _, table := range []struct {
		name  string
		texts []string
	}{{"identities", identities}, {"equilibria", equilibria}, {"inequalities", inequalities}, {"falsehoods", falsehoods}} {
		var problems []Problem
		for _, text := range table.texts {
			problems = append(problems, problem(b, text))
		}
		b.Run(table.name, func(b *testing.B) {
			for b.Loop() {
				for _, p := range problems {
					Prove(b.Context(), p)
				}
			}
			b.ReportMetric(float64(b.Elapsed().Microseconds())/float64(b.N*len(problems)), "µs/claim")
		})
	}
}
