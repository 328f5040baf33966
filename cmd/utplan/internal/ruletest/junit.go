package ruletest

import (
	"encoding/xml"
	"fmt"
	"path/filepath"
	"strings"
)

type junitSuite struct {
	XMLName  xml.Name    `xml:"testsuite"`
	Name     string      `xml:"name,attr"`
	Tests    int         `xml:"tests,attr"`
	Failures int         `xml:"failures,attr"`
	Errors   int         `xml:"errors,attr"`
	Time     string      `xml:"time,attr"`
	Cases    []junitCase `xml:"testcase"`
}

type junitCase struct {
	Class   string        `xml:"classname,attr"`
	Name    string        `xml:"name,attr"`
	File    string        `xml:"file,attr"`
	Time    string        `xml:"time,attr"`
	Failure *junitProblem `xml:"failure"`
	Error   *junitProblem `xml:"error"`
}

type junitProblem struct {
	Message string `xml:"message,attr"`
	Text    string `xml:",chardata"`
}

// JUnit returns results in the XML form that CI servers read.
func JUnit(results []Result) ([]byte, error) {
	suite, seconds := junitSuite{Name: "utplan", Tests: len(results)}, 0.0
	for _, result := range results {
		c := junitCase{
			Class: filepath.ToSlash(filepath.Dir(result.Path)),
			Name:  strings.TrimSuffix(filepath.Base(result.Path), Extension),
			File:  filepath.ToSlash(result.Path),
			Time:  fmt.Sprintf("%.3f", result.Seconds),
		}
		headline, _, _ := strings.Cut(result.Report, "\n")
		switch problem := (&junitProblem{headline, result.Report}); result.Status {
		case Failed:
			suite.Failures, c.Failure = suite.Failures+1, problem
		case Broken:
			suite.Errors, c.Error = suite.Errors+1, problem
		}
		suite.Cases, seconds = append(suite.Cases, c), seconds+result.Seconds
	}
	suite.Time = fmt.Sprintf("%.3f", seconds)
	text, err := xml.MarshalIndent(suite, "", "  ")
	return fmt.Appendf(nil, "%s%s\n", xml.Header, text), err
}
