package ecore

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/utplan/utplan/engine/internal/meta"
	"github.com/utplan/utplan/engine/internal/store"
)

const refused = "refused"

func TestSpellings(t *testing.T) {
	unlimited := &meta.DataType{Kind: meta.Int, Bits: 32, Syntax: meta.UnlimitedSyntax}
	of, schema := Package().DataType, XMLType().DataType
	for dataType, spellings := range map[*meta.DataType]map[string]string{
		of("EBoolean"): {"TRUE": "true", "false": "false", "1": refused, "": refused},
		of("EByte"):    {"-128": "-128", "128": refused, "+07": "7", "0x1": refused, "1_0": refused, "*": refused},
		unlimited:      {"*": "*", "-1": "*", "3": "3"},
		of("EDouble"): {
			"1": "1.0", "9999999": "9999999.0", "1e7": "1.0E7", "0.001": "0.001", "0.00099": "9.9E-4", "-0": "-0.0", "\t2.5d": "2.5",
			"1e999": "Infinity", "0x1p3": "8.0", "inf": refused, "nan": refused, "1,5": refused, "": refused, "1.7976931348623157E308": "1.7976931348623157E308",
		},
		of("EFloat"): {"0.1": "0.1", "16777217": "1.6777216E7", "1e39": "Infinity"},
		of("EBigDecimal"): {
			"1.50": "1.50", "1e3": "1E+3", "12.5e3": "1.25E+4", "-0.00": "0.00", ".5": "0.5", "0.000001": "0.000001", "0.0000001": "1E-7",
			"123e-2": "1.23", "007": "7", "1e": refused, ".": refused, "1e99999999999": refused,
		},
		of("EBigInteger"): {"-007": "-7", "-0": "0", "1.0": refused, "-": refused},
		of("EChar"):       {"A": "65", "65": "65", "€uro": "8364", "": refused, "55296": refused},
		of("EByteArray"):  {"0aFF": "0AFF", "12345": "123405", "": "", "xy": refused},
		of("EDate"): {
			"2020-01-02": "2020-01-02T00:00:00.000+0000", "2020-01-02 03:04": "2020-01-02T03:04:00.000+0000",
			"2020-01-02T03:04:05.5+01:00": "2020-01-02T02:04:05.500+0000", "2020-13-02": refused, "2020-01-02 and more": refused,
		},
		schema("Boolean"): {"\t1": "true", "0": "false"},
		schema("Double"):  {"-INF": "-INF", "\n1\n": "1.0"},
		schema("Decimal"): {"0.0000001": "0.0000001"},
		schema("Token"):   {" a \n b ": "a b"},
		schema("String"):  {" a \n b ": " a \n b "},
	} {
		for text, want := range spellings {
			got := refused
			if v, err := Parse(dataType, text); err == nil {
				got = Format(dataType, v)
			}
			if got != want {
				t.Errorf("%s %q: got %q, want %q", dataType.Name, text, got, want)
			}
		}
	}
}

func TestDatesAsEMFReadsThem(t *testing.T) {
	for _, c := range []struct {
		text, want string
		warns      bool
	}{
		{"2020-1-2T3:4:5.6-0130", "2020-01-02T04:34:05.006+0000", false},
		{"2020-01-02T03:04:05.006GMT+1:00", "2020-01-02T02:04:05.006+0000", false},
		{"2020-01-02T03:04:05Z", "2020-01-02T03:04:05.000+0000", false},
		{"2020-01-02T03:04:05+0100", "2020-01-02T03:04:05.000+0000", true},
		{"2020-01-32 12:00", "2020-02-01T00:00:00.000+0000", true},
	} {
		v, warning, err := ParseAsEMF(Package().DataType("EDate"), c.text)
		if err != nil || v.Text() != c.want || (warning != "") != c.warns {
			t.Errorf("%s: got %s, %q, %v", c.text, v.Text(), warning, err)
		}
	}
}

func TestDoublesComeBackExactly(t *testing.T) {
	random, double := rand.New(rand.NewPCG(1, 1)), Package().DataType("EDouble")
	for range 5000 {
		x := math.Float64frombits(random.Uint64())
		text := Format(double, store.Float(x))
		if v, err := Parse(double, text); err != nil || v.Float() != x && !math.IsNaN(x) {
			t.Fatalf("%v is written %s and read as %v, %v", x, text, v.Float(), err)
		}
	}
}
