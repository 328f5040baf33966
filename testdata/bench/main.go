// Command bench runs utplan beside Epsilon and EMF, and prints Markdown tables. docs/performance.md has the method.
//
//	go run ./testdata/bench [-rows REGEXP] [-n REPEATS] [-budget TIME] [-shrink FACTOR]
package main

import (
	"errors"
	"flag"
	"fmt"
	"os"
	"regexp"
	"runtime"
	"slices"
	"strings"
	"time"
)

func main() {
	var err error
	if len(os.Args) > 2 && os.Args[1] == launchFlag {
		err = launch(os.Args[2:])
	} else {
		err = run()
	}
	if err != nil {
		fmt.Fprintln(os.Stderr, "bench:", err)
		os.Exit(1)
	}
}

func run() error {
	pattern := flag.String("rows", "", "run the rows whose names match this regular expression")
	list := flag.Bool("list", false, "print the rows' names and stop")
	repeats := flag.Int("n", 5, "runs of each command")
	budget := flag.Duration("budget", time.Minute, "don't repeat a command whose runs have already taken this long")
	shrink := flag.Int("shrink", 1, "divide the generated models' sizes by this, to try the benchmark itself")
	javaOptions := flag.String("java", "", "more options for the peer's JVM, separated by spaces")
	keep := flag.Bool("keep", false, "keep the generated files, and print each command")
	flag.Parse()
	wanted, err := regexp.Compile(*pattern)
	if err != nil {
		return err
	}
	chosen := slices.DeleteFunc(slices.Clone(rows), func(r row) bool { return !wanted.MatchString(r.fullName()) })
	switch {
	case len(chosen) == 0:
		return fmt.Errorf("no row matches %q; -list prints their names", *pattern)
	case *repeats < 1 || *shrink < 1:
		return errors.New("-n and -shrink must be at least 1")
	case *list:
		for _, r := range chosen {
			fmt.Printf("%-18s %s\n", r.fullName(), r.title)
		}
		return nil
	}

	b, err := newBench(*shrink, strings.Fields(*javaOptions))
	if err != nil {
		return err
	}
	if !*keep {
		defer os.RemoveAll(b.work)
	}
	if err := b.build(); err != nil {
		return err
	}
	fmt.Printf("%s/%s, %d cores, %s. Whole process: median (least–most).\n", runtime.GOOS, runtime.GOARCH, runtime.NumCPU(), runtime.Version())
	var failures []error
	for i, r := range chosen {
		if i == 0 || r.table != chosen[i-1].table {
			fmt.Printf("\n%s\n", r.table.header())
		}
		j, err := r.prepare(b)
		if err == nil {
			err = measure(j, *repeats, *budget)
		}
		fmt.Println(line(b.cells(r, j, err)))
		if err != nil && !errors.Is(err, errAbsent) {
			failures = append(failures, fmt.Errorf("%s: %w", r.fullName(), err))
		}
		for _, s := range j.sides {
			if *keep {
				fmt.Fprintln(os.Stderr, strings.Join(s.args, " "))
			} else {
				failures = append(failures, os.RemoveAll(s.out))
			}
		}
	}
	return errors.Join(failures...)
}

func (r row) fullName() string { return r.table.name + "/" + r.name }

// cells gives no figures for a row whose answers were not confirmed.
func (b *bench) cells(r row, j job, err error) []string {
	cells, verdict := make([]string, len(r.table.columns)), "failed"
	switch {
	case errors.Is(err, errAbsent):
		verdict = "skipped: " + err.Error()
	case err == nil:
		var met bool
		cells, met = r.table.cells(r, j.sides)
		if verdict = "no"; b.shrink > 1 {
			verdict = "not at full size"
		} else if met {
			verdict = "yes"
		}
	}
	return slices.Concat([]string{r.title}, cells, []string{verdict})
}
