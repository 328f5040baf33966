package command

import (
	"fmt"
	"io"
	"os"
	"strings"
	"sync"
	"time"

	"golang.org/x/term"
)

// statusInterval is also the time before the first status, so that quick work shows none.
const statusInterval = 500 * time.Millisecond

// statusLine shows how far long work is, in a line that rewrites itself. Anywhere but on a terminal it is silent.
type statusLine struct {
	// terminal is nil in a pipe.
	terminal io.Writer
	columns  int
	start    time.Time

	mutex sync.Mutex
	timer *time.Timer
	text  string
	drawn int // the length of what is on the screen
}

func newStatusLine(w io.Writer) *statusLine {
	file, ok := w.(*os.File)
	if !ok || os.Getenv("TERM") == "dumb" || !term.IsTerminal(int(file.Fd())) {
		return &statusLine{}
	}
	columns, _, err := term.GetSize(int(file.Fd()))
	if err != nil || columns < 2 {
		columns = 80
	}
	s := &statusLine{terminal: w, columns: columns, start: time.Now(), text: "reading"}
	s.mutex.Lock()
	defer s.mutex.Unlock()
	s.timer = time.AfterFunc(statusInterval, s.draw)
	return s
}

func (s *statusLine) onTerminal() bool { return s.terminal != nil }

func (s *statusLine) show(text string) {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	s.text = text
}

func (s *statusLine) draw() {
	s.pause(func() {
		if s.timer == nil {
			return
		}
		line := []rune(fmt.Sprintf("%s (%.0f s)", s.text, time.Since(s.start).Seconds()))
		s.drawn = min(len(line), s.columns-1)
		fmt.Fprint(s.terminal, string(line[:s.drawn]))
		s.timer.Reset(statusInterval)
	})
}

// pause takes the line off the screen while write runs. It blanks the line, as old consoles know no escape codes.
func (s *statusLine) pause(write func()) {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	if s.drawn > 0 {
		fmt.Fprint(s.terminal, "\r", strings.Repeat(" ", s.drawn), "\r")
		s.drawn = 0
	}
	write()
}

func (s *statusLine) close() {
	s.pause(func() { s.timer = nil })
}

// above returns a writer whose text does not run into the status line.
func (s *statusLine) above(w io.Writer) io.Writer { return aboveStatus{s, w} }

type aboveStatus struct {
	status *statusLine
	to     io.Writer
}

func (a aboveStatus) Write(data []byte) (n int, err error) {
	a.status.pause(func() { n, err = a.to.Write(data) })
	return n, err
}
