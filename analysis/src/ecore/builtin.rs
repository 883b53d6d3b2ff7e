//! Ecore's own metamodel, which other metamodels refer to without a file.

use std::fmt::Write;
use std::sync::LazyLock;

use super::document::Document;

/// The `nsURI` of Ecore itself.
pub const ECORE_URI: &str = "http://www.eclipse.org/emf/2002/Ecore";

/// The classes with their supertype and the features that EMF saves. A `?` after a class makes
/// it abstract. After a feature's type, `*` makes it many-valued and `!` a containment.
const CLASSES: &[(&str, &str, &str)] = &[
    ("EModelElement?", "", "eAnnotations:EAnnotation*!"),
    (
        "EAnnotation",
        "EModelElement",
        "source:EString details:EStringToStringMapEntry*! contents:EObject*! references:EObject*",
    ),
    ("EStringToStringMapEntry", "", "key:EString value:EString"),
    ("EFactory", "EModelElement", ""),
    ("ENamedElement?", "EModelElement", "name:EString"),
    (
        "EPackage",
        "ENamedElement",
        "nsURI:EString nsPrefix:EString eClassifiers:EClassifier*! eSubpackages:EPackage*!",
    ),
    (
        "EClassifier?",
        "ENamedElement",
        "instanceClassName:EString instanceTypeName:EString eTypeParameters:ETypeParameter*!",
    ),
    (
        "EClass",
        "EClassifier",
        "abstract:EBoolean interface:EBoolean eSuperTypes:EClass* eOperations:EOperation*! \
         eStructuralFeatures:EStructuralFeature*! eGenericSuperTypes:EGenericType*!",
    ),
    ("EDataType", "EClassifier", "serializable:EBoolean=true"),
    ("EEnum", "EDataType", "eLiterals:EEnumLiteral*!"),
    ("EEnumLiteral", "ENamedElement", "value:EInt literal:EString"),
    (
        "ETypedElement?",
        "ENamedElement",
        "ordered:EBoolean=true unique:EBoolean=true lowerBound:EInt upperBound:EInt=1 \
         eType:EClassifier eGenericType:EGenericType!",
    ),
    (
        "EStructuralFeature?",
        "ETypedElement",
        "changeable:EBoolean=true volatile:EBoolean transient:EBoolean \
         defaultValueLiteral:EString unsettable:EBoolean derived:EBoolean",
    ),
    ("EAttribute", "EStructuralFeature", "iD:EBoolean"),
    (
        "EReference",
        "EStructuralFeature",
        "containment:EBoolean resolveProxies:EBoolean=true eOpposite:EReference eKeys:EAttribute*",
    ),
    (
        "EOperation",
        "ETypedElement",
        "eTypeParameters:ETypeParameter*! eParameters:EParameter*! eExceptions:EClassifier* \
         eGenericExceptions:EGenericType*!",
    ),
    ("EParameter", "ETypedElement", ""),
    ("ETypeParameter", "ENamedElement", "eBounds:EGenericType*!"),
    (
        "EGenericType",
        "",
        "eUpperBound:EGenericType! eTypeArguments:EGenericType*! eLowerBound:EGenericType! \
         eTypeParameter:ETypeParameter eClassifier:EClassifier",
    ),
];

const DATA_TYPES: &str = "EBigDecimal EBigInteger EBoolean EBooleanObject EByte EByteArray \
    EByteObject EChar ECharacterObject EDate EDiagnosticChain EDouble EDoubleObject EEList \
    EEnumerator EFeatureMap EFeatureMapEntry EFloat EFloatObject EInt EIntegerObject \
    EInvocationTargetException EJavaClass EJavaObject ELong ELongObject EMap EResource \
    EResourceSet EShort EShortObject EString ETreeIterator";

pub(super) static ECORE: LazyLock<Document> = LazyLock::new(|| {
    let mut xml = format!("<EPackage name='ecore' nsPrefix='ecore' nsURI='{ECORE_URI}'>");
    for (class, supertype, features) in CLASSES {
        let (name, is_abstract) = (class.trim_end_matches('?'), class.ends_with('?'));
        _ = write!(xml, "<eClassifiers xsi:type='EClass' name='{name}' abstract='{is_abstract}'");
        _ = write!(xml, " eSuperTypes='{supertype}'>");
        features.split_whitespace().for_each(|feature| write_feature(&mut xml, feature));
        xml.push_str("</eClassifiers>");
    }
    Document::parse(&(xml + "</EPackage>"))
});

fn write_feature(xml: &mut String, feature: &str) {
    let (feature, default) = feature.split_once('=').unwrap_or((feature, ""));
    let (name, marked) = feature.split_once(':').unwrap_or_default();
    let ty = marked.trim_end_matches(['*', '!']);
    let kind = if is_data_type(ty) { "EAttribute" } else { "EReference" };
    _ = write!(xml, "<eStructuralFeatures xsi:type='{kind}' name='{name}'");
    _ = write!(xml, " eType='{ECORE_URI}#//{ty}'");
    if marked.contains('*') {
        xml.push_str(" upperBound='-1'");
    }
    if marked.contains('!') {
        xml.push_str(" containment='true'");
    }
    if !default.is_empty() {
        _ = write!(xml, " defaultValueLiteral='{default}'");
    }
    xml.push_str("/>");
}

pub(super) fn is_ecore_uri(uri: &str) -> bool {
    uri == ECORE_URI || uri.ends_with("org.eclipse.emf.ecore/model/Ecore.ecore")
}

/// Whether a URI names the data types of XML Schema, or one of UML's libraries of data types.
pub(super) fn is_data_type_library(uri: &str) -> bool {
    uri == "http://www.eclipse.org/emf/2003/XMLType"
        || uri == "http://www.w3.org/XML/1998/namespace"
        || uri.ends_with("org.eclipse.emf.ecore/model/XMLType.ecore")
        || uri.ends_with("org.eclipse.uml2.types/model/Types.ecore")
        || uri.starts_with("http://www.eclipse.org/uml2/") && uri.ends_with("/Types")
}

pub(super) fn is_data_type(name: &str) -> bool {
    DATA_TYPES.split(' ').any(|known| known == name)
}

/// Whether EMF loads a feature of this name although it never saves one.
pub(super) fn is_transient(feature: &str) -> bool {
    matches!(feature, "eFactoryInstance" | "ePackage" | "eModelElement" | "instance")
}

/// The names of all of Ecore's classifiers.
pub(super) fn classifier_names() -> impl Iterator<Item = &'static str> {
    let classes = CLASSES.iter().map(|(class, ..)| class.trim_end_matches('?'));
    DATA_TYPES.split(' ').chain(classes).chain(["EObject"])
}

/// The names of the own and inherited features of one of Ecore's classes.
pub(super) fn feature_names(class: &str) -> impl Iterator<Item = &'static str> + Clone {
    let entry = |class: &str| CLASSES.iter().find(|(name, ..)| name.trim_end_matches('?') == class);
    std::iter::successors(entry(class), move |(_, supertype, _)| entry(supertype))
        .flat_map(|(.., features)| features.split_whitespace())
        .filter_map(|feature| feature.split(':').next())
}
