package check

// What users of Epsilon, OCL and expr type, and what to write here.

var foreignNames = map[string]string{
	"null": "write nil", "undefined": "write nil", "OclUndefined": "write nil",
	"self": "a role or a parameter has a name of its own", "thisModule": "call a function or a rule by its name alone",
}

var foreignTypes = map[string]string{
	"Integer": "Int", "Real": "Float", "Double": "Float", "Boolean": "Bool", "Any": "Object",
	"Sequence": "List", "Set": "List", "OrderedSet": "List", "Bag": "List", "Collection": "List",
}

var foreignFunctions = map[string]string{
	"select": "write filter", "reject": "write filter with a negated test", "collect": "write map", "selectOne": "write find",
	"exists": "write any", "forAll": "write all", "size": "write len(...)", "length": "write len(...)",
	"includes": "write: x in xs", "excludes": "write: x not in xs", "includesAll": "write containsAll",
	"add": "write: xs += x", "addAll": "write: xs += ys", "append": "write: xs += x", "remove": "write: xs -= x",
	"removeAll": "write: xs -= ys", "clear": "write: xs = []", "at": "write: xs[i]", "second": "write: xs[1]",
	"including": "write: xs + [x]", "includingAll": "write: xs + ys", "union": "write: uniq(xs + ys)",
	"excluding": "write without", "excludingAll": "write without", "intersection": "write intersect",
	"invert": "write reverse", "sortedBy": "write sortBy", "iterate": "write reduce", "forEach": "write: for x in xs { }",
	"isUnique": "write: len(uniqBy(xs, key)) == len(xs)", "selectByKind": "write ofType",
	"put": "write: m[key] = value", "containsKey": "write: key in m", "keySet": "write keys", "mapBy": "write groupBy",
	"asSet": "write uniq", "asOrderedSet": "write uniq", "asSequence": "every collection is a list already",
	"isDefined": "write: x != nil", "isUndefined": "write: x == nil", "oclIsUndefined": "write: x == nil",
	"ifUndefined": "write: x ?? y", "equals": "write: x == y", "notEmpty": "write !isEmpty(...)",
	"isKindOf": "write is", "oclIsKindOf": "write is", "instanceOf": "write is", "oclAsType": "write as",
	"isTypeOf": "write is, or compare eClassName", "oclIsTypeOf": "write is, or compare eClassName",
	"eClass": "write eClassName(), or test it with is", "type": "write eClassName(), or test it with is",
	"eGet": "valueText reads a feature by its name", "eIsSet": "write: isSet(x.name)", "eUnset": "write: unset(x.name)",
	"eContainer": "write eContainer()", "refImmediateComposite": "write eContainer()",
	"allInstances": "write Type.all", "resolveTemp": "write equivalent(source, Type)", "satisfies": "call one function from both constraints",
	"asString": "write string", "toString": "write string", "asInteger": "write int", "toInteger": "write int",
	"asReal": "write float", "toReal": "write float", "println": "write print", "ceiling": "write ceil", "mod": "write: a % b",
	"toUpperCase": "write upper", "toLowerCase": "write lower", "toUpper": "write upper", "toLower": "write lower",
	"substring": "write: text[from:to]", "charAt": "write: text[i:i + 1]",
	"firstToUpperCase": "write: upper(text[:1]) + text[1:]", "firstToLowerCase": "write: lower(text[:1]) + text[1:]",

	"toPairs": "write keys and values, or: for key, value in m { }", "fromPairs": "write toMap", "splitAfter": "write split",
	"fromJSON": "rules read models, and plain XML with xml(...)", "toBase64": noEncodings, "fromBase64": noEncodings,
	"now": noClock, "date": noDates, "duration": noDates, "timezone": noDates,
	"bitand": noBits, "bitor": noBits, "bitxor": noBits, "bitnand": noBits, "bitnot": noBits,
	"bitshl": noBits, "bitshr": noBits, "bitushr": noBits,
}

const (
	noEncodings = "a byte array is a text in hexadecimal"
	noClock     = "rules have no clock, so that equal input gives equal output; pass the time as a param"
	noDates     = "a date is a text in XMI's spelling"
	noBits      = "there are no bit operations; use div and %"
)
