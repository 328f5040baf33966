package profile

import (
	"bytes"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"net/url"
	"os"
	"path"
	"path/filepath"
	"strings"

	"github.com/antchfx/xmlquery"
	"golang.org/x/net/html/charset"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"
)

const (
	maxFileBytes = 64 << 20
	maxDepth     = 1000
)

// collect reads a file of the profile's folder and those that it links to, so that
// the output folder is whole. Links with a scheme, such as pathmap:, are Eclipse's to resolve.
func (p *Profile) collect(name string) (*xmlquery.Node, error) {
	file := filepath.Join(filepath.Dir(p.path), filepath.FromSlash(name))
	if strings.EqualFold(strings.TrimSuffix(name, path.Ext(name)), "plan") {
		return nil, fmt.Errorf("%s: its copy would take the place of a file of the plan; rename it", file)
	}
	data, err := readFile(file)
	if err != nil {
		return nil, err
	}
	document, err := parse(data)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", file, err)
	}
	p.files[name] = data
	for _, link := range xmlquery.Find(document, "//*[@href]") {
		address, _, _ := strings.Cut(link.SelectAttr("href"), "#")
		target, err := url.Parse(address)
		if err != nil || target.Scheme != "" || target.Path == "" {
			continue
		}
		linked := path.Join(path.Dir(name), target.Path)
		if path.IsAbs(target.Path) || !filepath.IsLocal(filepath.FromSlash(linked)) {
			return nil, fmt.Errorf("%s links to %s, outside the profile's folder, which a copy beside the plan would not find; move it into that folder", file, target.Path)
		}
		if _, known := p.files[linked]; known {
			continue
		}
		if _, err := p.collect(linked); err != nil {
			return nil, fmt.Errorf("%s links to %s: %w", file, target.Path, err)
		}
	}
	return document, nil
}

func readFile(name string) ([]byte, error) {
	f, err := os.Open(name)
	if err != nil {
		return nil, err
	}
	defer f.Close()
	data, err := io.ReadAll(io.LimitReader(f, maxFileBytes+1))
	if len(data) > maxFileBytes {
		return nil, fmt.Errorf("%s: a profile's file may have at most %d MiB", name, maxFileBytes>>20)
	}
	return data, err
}

// parse reads XML in the encoding that its byte order mark or, without one, its declaration gives.
func parse(data []byte) (*xmlquery.Node, error) {
	text, _, err := transform.Bytes(unicode.BOMOverride(transform.Nop), data)
	if err != nil {
		return nil, err
	}
	decode := charset.NewReaderLabel
	if !bytes.Equal(text, data) {
		decode = func(_ string, decoded io.Reader) (io.Reader, error) { return decoded, nil }
	}
	if err := checkDepth(text, decode); err != nil {
		return nil, err
	}
	options := xmlquery.ParserOptions{Decoder: &xmlquery.DecoderOptions{Strict: true, CharsetReader: decode}}
	return xmlquery.ParseWithOptions(bytes.NewReader(text), options)
}

func checkDepth(text []byte, decode func(string, io.Reader) (io.Reader, error)) error {
	decoder := xml.NewDecoder(bytes.NewReader(text))
	decoder.CharsetReader = decode
	for depth := 0; depth <= maxDepth; {
		token, err := decoder.Token()
		if errors.Is(err, io.EOF) {
			return nil
		} else if err != nil {
			return err
		}
		switch token.(type) {
		case xml.StartElement:
			depth++
		case xml.EndElement:
			depth--
		}
	}
	line, _ := decoder.InputPos()
	return fmt.Errorf("line %d: elements are nested more than %d deep", line, maxDepth)
}
