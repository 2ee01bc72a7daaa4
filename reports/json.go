package reports

import (
	"github.com/erratum-go/erratum/internal/audit"
	"github.com/erratum-go/erratum/internal/record"
)

func renderJSON(r *audit.Report, _ Options) (string, error) { return record.Encode(record.New(r)) }
