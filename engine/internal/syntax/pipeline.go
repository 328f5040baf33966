package syntax

// Step is a line of a pipeline file: a stage, a setting with its Value, or a Repeat of further steps.
type Step struct {
	Name   Name
	Value  *Expr
	Repeat []*Step
}

// ParsePipeline reads a pipeline file.
func ParsePipeline(source *Source) ([]*Step, error) {
	p := newParser(source)
	steps := p.steps()
	if !p.done() {
		p.expected(`"stage", "repeat" or "set"`)
	}
	return steps, p.faults.Err()
}

func (p *parser) steps() []*Step {
	var steps []*Step
	for !p.done() && !p.peek().is("}") {
		step := &Step{Name: Name{Pos: p.pos()}}
		switch {
		case p.accept("stage"):
			step.Name = p.path()
		case p.accept("set"):
			step.Name = p.name("a parameter's name")
			p.expect("=")
			step.Value = p.expression()
		case p.accept("repeat"):
			p.expect("{")
			p.nested(func() { step.Repeat = p.steps() })
			if p.expect("}"); step.Repeat == nil {
				p.failAt(step.Name.Pos, "there is no stage to repeat")
			}
		default:
			p.expected(`"stage", "repeat" or "set"`, "stage", "repeat", "set")
		}
		p.endOfStatement()
		steps = append(steps, step)
	}
	return steps
}
