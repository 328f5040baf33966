package pipeline

import (
	"fmt"

	"github.com/utplan/utplan/engine/internal/store"
	"github.com/utplan/utplan/engine/internal/types"
)

// observe passes a change to the watchers and, where the caller asked, to the trace and the origins.
func (r *stageRun) observe(c store.Change) {
	if r.m.Watches.Changed(c); r.recording {
		r.record(c)
	}
}

func (r *stageRun) record(c store.Change) {
	if c.Kind == store.Created && r.whole.Origins {
		r.whole.result.Origins[c.Object] = r.acting.String()
	}
	if r.whole.Trace == nil {
		return
	}
	switch value := types.Show(c.Value, types.Invalid); {
	case c.Kind == store.Moved:
	case c.Kind == store.Created:
		r.tracef("  new %s", c.Object.Class().Name)
	case c.Kind == store.Deleted:
		r.tracef("  delete %v", c.Object)
	case c.Feature == nil:
		r.tracef("  %v: xmi:id = %s", c.Object, value)
	case c.Kind == store.Unlinked:
		r.tracef("  %v: %s -= %s", c.Object, c.Feature.Name, value)
	case c.Kind == store.Assigned || !c.Feature.Many:
		r.tracef("  %v: %s = %s", c.Object, c.Feature.Name, value)
	default:
		r.tracef("  %v: %s += %s", c.Object, c.Feature.Name, value)
	}
}

func (r *stageRun) tracef(format string, args ...any) {
	_, err := fmt.Fprintf(r.whole.Trace, format+"\n", args...)
	r.m.Check(r.acting.body.Pos, err)
}
