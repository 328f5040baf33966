package library

import (
	"crypto/sha256"
	"encoding/base32"
)

var digestFunctions = []Native{{
	Name:   "digest",
	Params: "text",
	Doc:    "Ten small letters and digits from the text's SHA-256, for an id that depends on content alone.",
	Func:   digest,
}}

var smallBase32 = base32.NewEncoding("abcdefghijklmnopqrstuvwxyz234567")

func digest(text string) string {
	sum := sha256.Sum256([]byte(text))
	return smallBase32.EncodeToString(sum[:10])[:10]
}
