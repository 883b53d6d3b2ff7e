//! Codes about Ecore metamodels, and about rules that go against them.

/// A fixture whose first file is an `.ecore` with these classifiers.
macro_rules! ecore {
    ($classifiers:literal) => {
        concat!(
            "//- shop.ecore\n<ecore:EPackage name=\"shop\" nsURI=\"shop\" nsPrefix=\"shop\">\n",
            $classifiers,
            "\n</ecore:EPackage>"
        )
    };
}

/// A fixture whose first file holds these rules for a metamodel with one reference.
macro_rules! rules {
    ($rules:literal) => {
        concat!(
            "using shop__ecore;\n",
            $rules,
            "\n",
            ecore!(
                r##"  <eClassifiers xsi:type="ecore:EClass" name="Item"/>
  <eClassifiers xsi:type="ecore:EClass" name="Shelf">
    <eStructuralFeatures xsi:type="ecore:EReference" name="items" eType="#//Item"/>
  </eClassifiers>"##
            )
        )
    };
}

crate::diagnostics::declare_codes! {
    /// An edge stands for an Ecore reference, and one of its nodes cannot be of the class that
    /// owns the reference, or of the reference's type. It never matches, or is created ill-typed.
    /// Nothing is said where a common subclass exists, or a retyping could mix the classes.
    UNFIT_REFERENCE = Warning("unfit-reference", rules!(
        "test stacked { :shop_Shelf -:shop_Shelf_items-> :shop_Shelf; }"
    ));

    /// An edge stands for an Ecore reference, and would fit its nodes if it pointed the other way.
    REVERSED_REFERENCE = Warning("reversed-reference", rules!(
        "test stocked { :shop_Item -:shop_Shelf_items-> :shop_Shelf; }"
    ));

    /// An `.ecore` file is not well-formed XML. What comes before the fault is still used.
    MALFORMED_XML = Error("malformed-xml", ecore!(
        r#"  <eClassifiers xsi:type="ecore:EClass" name="Item">"#
    ));

    /// An `.ecore` file holds an element, attribute or `xsi:type` that Ecore does not have there.
    UNKNOWN_ECORE_ELEMENT = Error("unknown-ecore-element", ecore!(
        r#"  <eClassifiers xsi:type="ecore:EClass" name="Item" abstrakt="true"/>"#
    ));

    /// A package, classifier, feature or enum literal has no name. It is called `unnamed`.
    UNNAMED_ECORE_ELEMENT = Warning("unnamed-ecore-element", ecore!(
        r#"  <eClassifiers xsi:type="ecore:EClass"/>"#
    ));

    /// A flag, bound, enum value or default in an `.ecore` file is no value of its type.
    /// For a default this is a warning, and the default is ignored.
    BAD_ECORE_LITERAL = Error("bad-ecore-literal", ecore!(
        r#"  <eClassifiers xsi:type="ecore:EClass" name="Item" abstract="yes"/>"#
    ));

    /// A supertype, type or opposite names an element that its file does not hold.
    DANGLING_ECORE_REFERENCE = Error("dangling-ecore-reference", ecore!(
        r##"  <eClassifiers xsi:type="ecore:EClass" name="Item" eSuperTypes="#//Thing"/>"##
    ));

    /// A supertype, type or opposite names an element of another kind.
    WRONG_ECORE_REFERENCE = Error("wrong-ecore-reference", ecore!(
        r##"  <eClassifiers xsi:type="ecore:EDataType" name="Price"/>
  <eClassifiers xsi:type="ecore:EClass" name="Item" eSuperTypes="#//Price"/>"##
    ));

    /// An `.ecore` file refers to another that is not found. A reference into it takes any
    /// object, an attribute typed there is a string, and a supertype there is left out.
    MISSING_METAMODEL = Warning("missing-metamodel", ecore!(
        r#"  <eClassifiers xsi:type="ecore:EClass" name="Item" eSuperTypes="base.ecore#//Thing"/>"#
    ));

    /// An Ecore class is among its own supertypes.
    ECORE_INHERITANCE_CYCLE = Error("ecore-inheritance-cycle", ecore!(
        r##"  <eClassifiers xsi:type="ecore:EClass" name="Item" eSuperTypes="#//Item"/>"##
    ));
}
