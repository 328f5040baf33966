package main

import (
	"bytes"
	"encoding/json"
	"fmt"
	"os"
	"os/exec"
	"runtime"
	"strings"
	"syscall"
	"time"
)

// launchFlag makes this program a launcher for one command. Linux counts a parent's peak memory in that of its child,
// so commands are started by a fresh, small process.
const launchFlag = "-launch"

type sample struct {
	Seconds, Megabytes float64
	Printed            string
}

// launch runs the command and prints its sample.
func launch(args []string) error {
	var out, messages bytes.Buffer
	command := exec.Command(args[0], args[1:]...)
	command.Stdout, command.Stderr = &out, &messages
	start := time.Now()
	if err := command.Run(); err != nil {
		return fmt.Errorf("%s: %w\n%.2000s", strings.Join(args, " "), err, &messages)
	}
	result := sample{Seconds: time.Since(start).Seconds(), Printed: strings.TrimSpace(out.String())}
	if usage, ok := command.ProcessState.SysUsage().(*syscall.Rusage); ok {
		result.Megabytes = float64(usage.Maxrss) / 1024
		if runtime.GOOS == "darwin" { // bytes there, kilobytes elsewhere
			result.Megabytes /= 1024
		}
	}
	return json.NewEncoder(os.Stdout).Encode(result)
}

// A side is one of a row's commands, with its samples.
type side struct {
	args    []string
	out     string // the folder that it writes to, emptied before each run
	prints  string // what it has to print, if that is known
	samples []sample
}

func (s *side) run() error {
	if err := os.RemoveAll(s.out); err != nil {
		return err
	}
	if err := os.MkdirAll(s.out, 0o755); err != nil {
		return err
	}
	self, err := os.Executable()
	if err != nil {
		return err
	}
	command := exec.Command(self, append([]string{launchFlag}, s.args...)...)
	command.Stderr = os.Stderr
	data, err := command.Output()
	if err != nil {
		return err
	}
	var result sample
	if err := json.Unmarshal(data, &result); err != nil {
		return err
	}
	if s.prints != "" && !strings.Contains("\n"+result.Printed+"\n", "\n"+s.prints+"\n") {
		return fmt.Errorf("%s printed %q; the answer is %q", strings.Join(s.args, " "), result.Printed, s.prints)
	}
	s.samples = append(s.samples, result)
	return nil
}

func (s *side) spent() float64 {
	total := 0.0
	for _, one := range s.samples {
		total += one.Seconds
	}
	return total
}

// measure runs each side once and compares the answers. Then it repeats the sides in turn, each until it has run
// repeats times or has used up the budget.
func measure(j job, repeats int, budget time.Duration) error {
	for round := range repeats {
		for _, s := range j.sides {
			if round == 0 || s.spent() < budget.Seconds() {
				if err := s.run(); err != nil {
					return err
				}
			}
		}
		if round == 0 {
			for _, pair := range j.same {
				if err := sameModel(pair[0], pair[1]); err != nil {
					return err
				}
			}
		}
	}
	return nil
}
