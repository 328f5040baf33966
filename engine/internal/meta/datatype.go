package meta

// Kind says how the values of a data type are held and written.
type Kind uint8

// Kinds from BigInteger on are held as text.
const (
	String Kind = iota
	Bool
	Int
	Float
	Enum
	BigInteger
	BigDecimal
	Char
	Date
	Bytes
	// Opaque is a type with a Java class that the engine does not know.
	Opaque
)

// DataType is an EDataType or an EEnum.
type DataType struct {
	Named
	Package *Package
	Kind    Kind
	// Bits is the width of an Int or a Float.
	Bits int
	// Nullable is true of a type whose default is null, as EIntegerObject's is and EInt's is not.
	Nullable bool
	Syntax   Syntax
	Literals []*Literal
}

// Syntax says whose spelling a data type's values have in files.
type Syntax uint8

// The syntaxes.
const (
	JavaSyntax Syntax = iota
	// SchemaSyntax is XML Schema's: white space collapses, 1 is true, INF is infinity.
	SchemaSyntax
	// UnlimitedSyntax is that of UML's UnlimitedNatural, where * is -1.
	UnlimitedSyntax
)

// Literal is an EEnumLiteral.
type Literal struct {
	Named
	Enum *DataType
	// Text is how files spell it.
	Text  string
	Value int
	// Index is its place in Enum.Literals.
	Index int
}

// Literal is the enum's literal of that name, or nil.
func (t *DataType) Literal(name string) *Literal {
	for _, l := range t.Literals {
		if l.Name == name {
			return l
		}
	}
	return nil
}

// Scalar is an attribute's default. The zero Scalar is null; otherwise the data type's kind says which field counts.
type Scalar struct {
	Present bool
	Bool    bool
	Int     int64
	Float   float64
	Text    string
	Literal *Literal
}
