// Package conditions decides a paper's claims: printed values, identities,
// ranges and theorems. It owns the verdicts.
package conditions

import "github.com/erratum-go/erratum/internal/audit"

// Report is the result of a check. Package reports renders it.
type Report audit.Sealed
