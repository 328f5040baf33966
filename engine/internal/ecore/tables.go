package ecore

// The built-in packages as tables, which take microseconds to read. Features stand in EMF's order, since that
// is the order in which files have them.

const ecoreTypes = `
java.math.BigDecimal EBigDecimal
java.math.BigInteger EBigInteger
boolean EBoolean
java.lang.Boolean EBooleanObject
byte EByte
byte[] EByteArray
java.lang.Byte EByteObject
char EChar
java.lang.Character ECharacterObject
java.util.Date EDate
org.eclipse.emf.common.util.DiagnosticChain EDiagnosticChain
double EDouble
java.lang.Double EDoubleObject
org.eclipse.emf.common.util.EList EEList
org.eclipse.emf.common.util.Enumerator EEnumerator
org.eclipse.emf.ecore.util.FeatureMap EFeatureMap
org.eclipse.emf.ecore.util.FeatureMap$Entry EFeatureMapEntry
float EFloat
java.lang.Float EFloatObject
int EInt
java.lang.Integer EIntegerObject
java.lang.Class EJavaClass
java.lang.Object EJavaObject
long ELong
java.lang.Long ELongObject
java.util.Map EMap
org.eclipse.emf.ecore.resource.Resource EResource
org.eclipse.emf.ecore.resource.ResourceSet EResourceSet
short EShort
java.lang.Short EShortObject
java.lang.String EString
org.eclipse.emf.common.util.TreeIterator ETreeIterator
java.lang.reflect.InvocationTargetException EInvocationTargetException
`

const ecoreClasses = `
EAttribute EStructuralFeature
	iD EBoolean
	eAttributeType EDataType derived
EAnnotation EModelElement
	source EString
	details EStringToStringMapEntry* contains
	eModelElement EModelElement transient
	contents EObject* contains
	references EObject*
EClass EClassifier
	abstract EBoolean
	interface EBoolean
	eSuperTypes EClass*
	eOperations EOperation* contains opposite=eContainingClass
	eAllAttributes EAttribute* derived
	eAllReferences EReference* derived
	eReferences EReference* derived
	eAttributes EAttribute* derived
	eAllContainments EReference* derived
	eAllOperations EOperation* derived
	eAllStructuralFeatures EStructuralFeature* derived
	eAllSuperTypes EClass* derived
	eIDAttribute EAttribute derived
	eStructuralFeatures EStructuralFeature* contains opposite=eContainingClass
	eGenericSuperTypes EGenericType* contains
	eAllGenericSuperTypes EGenericType* derived
EClassifier abstract ENamedElement
	instanceClassName EString
	instanceClass EJavaClass derived
	defaultValue EJavaObject derived
	instanceTypeName EString
	ePackage EPackage transient
	eTypeParameters ETypeParameter* contains
EDataType EClassifier
	serializable EBoolean =true
EEnum EDataType
	eLiterals EEnumLiteral* contains opposite=eEnum
EEnumLiteral ENamedElement
	value EInt
	instance EEnumerator transient
	literal EString
	eEnum EEnum transient
EFactory EModelElement
	ePackage EPackage transient
EModelElement abstract
	eAnnotations EAnnotation* contains opposite=eModelElement
ENamedElement abstract EModelElement
	name EString
EObject
EOperation ETypedElement
	eContainingClass EClass transient
	eTypeParameters ETypeParameter* contains
	eParameters EParameter* contains opposite=eOperation
	eExceptions EClassifier*
	eGenericExceptions EGenericType* contains
EPackage ENamedElement
	nsURI EString
	nsPrefix EString
	eFactoryInstance EFactory transient opposite=ePackage
	eClassifiers EClassifier* contains opposite=ePackage
	eSubpackages EPackage* contains opposite=eSuperPackage
	eSuperPackage EPackage transient
EParameter ETypedElement
	eOperation EOperation transient
EReference EStructuralFeature
	containment EBoolean
	container EBoolean derived
	resolveProxies EBoolean =true
	eOpposite EReference
	eReferenceType EClass derived
	eKeys EAttribute*
EStructuralFeature abstract ETypedElement
	changeable EBoolean =true
	volatile EBoolean
	transient EBoolean
	defaultValueLiteral EString
	defaultValue EJavaObject derived
	unsettable EBoolean
	derived EBoolean
	eContainingClass EClass transient
ETypedElement abstract ENamedElement
	ordered EBoolean =true
	unique EBoolean =true
	lowerBound EInt
	upperBound EInt =1
	many EBoolean derived
	required EBoolean derived
	eType EClassifier
	eGenericType EGenericType contains
EStringToStringMapEntry
	key EString
	value EString
EGenericType
	eUpperBound EGenericType contains
	eTypeArguments EGenericType* contains
	eRawType EClassifier derived
	eLowerBound EGenericType contains
	eTypeParameter ETypeParameter
	eClassifier EClassifier
ETypeParameter ENamedElement
	eBounds EGenericType* contains
`

const xmlTypes = `
java.lang.Object AnySimpleType
java.lang.String AnyURI ENTITY ID IDREF Language Name NCName NMTOKEN NormalizedString String Token
byte[] Base64Binary HexBinary
boolean Boolean
java.lang.Boolean BooleanObject
byte Byte
java.lang.Byte ByteObject
javax.xml.datatype.XMLGregorianCalendar Date DateTime GDay GMonth GMonthDay GYear GYearMonth Time
java.math.BigDecimal Decimal
double Double
java.lang.Double DoubleObject
javax.xml.datatype.Duration Duration
java.util.List ENTITIES ENTITIESBase IDREFS IDREFSBase NMTOKENS NMTOKENSBase
float Float
java.lang.Float FloatObject
int Int UnsignedShort
java.lang.Integer IntObject UnsignedShortObject
java.math.BigInteger Integer NegativeInteger NonNegativeInteger NonPositiveInteger PositiveInteger UnsignedLong
long Long UnsignedInt
java.lang.Long LongObject UnsignedIntObject
javax.xml.namespace.QName NOTATION QName
short Short UnsignedByte
java.lang.Short ShortObject UnsignedByteObject
`

const xmlClasses = `
AnyType
	mixed String*
	any ecore.EObject* contains
	anyAttribute String* transient
ProcessingInstruction
	data String
	target String
SimpleAnyType AnyType
	rawValue String derived
	value AnySimpleType derived
	instanceType ecore.EDataType
`
