package main

import (
	"bufio"
	"crypto/sha256"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"os"
	"slices"
	"strings"
)

// sameModel fails unless two XMI files hold the same elements with the same attributes. The XML declaration, layout,
// attribute order, namespace declarations and schema locations may differ.
func sameModel(a, b string) error {
	for _, write := range []func(io.Writer, *bufio.Reader) error{afterFirstLine, canonical} {
		sumA, errA := digest(a, write)
		sumB, errB := digest(b, write)
		if err := errors.Join(errA, errB); err != nil || sumA == sumB {
			return err
		}
	}
	return fmt.Errorf("%s and %s hold different models", a, b)
}

func digest(path string, write func(io.Writer, *bufio.Reader) error) (string, error) {
	file, err := os.Open(path)
	if err != nil {
		return "", err
	}
	defer file.Close()
	hash := sha256.New()
	if err := write(hash, bufio.NewReaderSize(file, 1<<20)); err != nil {
		return "", fmt.Errorf("%s: %w", path, err)
	}
	return string(hash.Sum(nil)), nil
}

// afterFirstLine is the quick comparison: the bytes after the XML declaration.
func afterFirstLine(w io.Writer, r *bufio.Reader) error {
	if _, err := r.ReadString('>'); err != nil {
		return err
	}
	_, err := io.Copy(w, r)
	return err
}

func canonical(w io.Writer, r *bufio.Reader) error {
	decoder := xml.NewDecoder(r)
	// The generated models are ASCII, whatever encoding they declare.
	decoder.CharsetReader = func(_ string, input io.Reader) (io.Reader, error) { return input, nil }
	for {
		token, err := decoder.RawToken()
		if errors.Is(err, io.EOF) {
			return nil
		} else if err != nil {
			return err
		}
		switch element := token.(type) {
		case xml.StartElement:
			attributes := slices.DeleteFunc(element.Attr, func(a xml.Attr) bool {
				return a.Name.Space == "xmlns" || a.Name.Local == "schemaLocation"
			})
			slices.SortFunc(attributes, func(a, b xml.Attr) int { return strings.Compare(a.Name.Local, b.Name.Local) })
			fmt.Fprint(w, "<", element.Name.Local)
			for _, a := range attributes {
				fmt.Fprint(w, "\x00", a.Name.Local, "=", a.Value)
			}
		case xml.EndElement:
			fmt.Fprint(w, ">")
		}
	}
}
