package chart

import (
	"context"
	"slices"

	"golang.org/x/sync/errgroup"

	"github.com/erratum-go/erratum/internal/plot"
	"github.com/erratum-go/erratum/internal/sweep"
)

// Picture outlines the regions of a computed chart. It leaves out those that are
// empty, and those of theorems that fix one of the two parameters.
func (c *Chart) Picture(ctx context.Context) (plot.Regions, error) {
	picture := plot.Regions{Title: c.Title, Subtitle: c.Subtitle}
	for k, a := range c.Axes {
		picture.Axes[k] = plot.Extent{Label: a.Name, From: a.From, To: a.Values[len(a.Values)-1], Example: a.Example}
	}
	var regions []*plot.Region
	var group errgroup.Group
	group.SetLimit(c.jobs)
	add := func(r *plot.Region, mask func(at int) bool, inside func(*sweep.Cursor) bool) {
		regions = append(regions, r)
		group.Go(func() error {
			cursor := c.sweep.Cursor()
			r.Loops = c.outline(mask, func(p sweep.Place) bool { return ctx.Err() == nil && c.move(cursor, p) && inside(cursor) })
			return ctx.Err()
		})
	}
	kinds := []plot.RegionKind{sweep.Stable: plot.Stable, sweep.Unstable: plot.Unstable, sweep.NoEquilibrium: plot.Absent, sweep.Undetermined: plot.Undetermined}
	for _, state := range []sweep.State{sweep.Stable, sweep.Unstable, sweep.NoEquilibrium, sweep.Undetermined} {
		add(&plot.Region{Name: state.String(), Kind: kinds[state]},
			func(at int) bool { return c.States[at] == state },
			func(cursor *sweep.Cursor) bool { return cursor.State() == state })
	}
	add(&plot.Region{Name: "overreach", Kind: plot.Overreach},
		func(at int) bool {
			return c.States[at] == sweep.Unstable && slices.ContainsFunc(c.Theorems, func(t Theorem) bool { return t.Holds[at] })
		},
		func(cursor *sweep.Cursor) bool {
			return slices.ContainsFunc(c.Theorems, func(t Theorem) bool { return cursor.Holds(t.statement) }) && cursor.State() == sweep.Unstable
		})
	for _, t := range c.Theorems {
		r := &plot.Region{Name: t.Name, Kind: plot.Claimed}
		if t.Global {
			r.Remark = "global"
		}
		if c.Overreach(t) != nil {
			r.Remark = "overreaches"
		} else if t.thin {
			continue
		}
		add(r, func(at int) bool { return t.Holds[at] }, func(cursor *sweep.Cursor) bool { return cursor.Holds(t.statement) })
	}
	err := group.Wait()
	for _, r := range regions {
		if len(r.Loops) > 0 {
			picture.List = append(picture.List, *r)
		}
	}
	return picture, err
}
