//! Test projects in one string: `//- /path` starts a file, and `$0` is the cursor.

use std::path::PathBuf;
use std::sync::Arc;

use text_size::TextSize;

use crate::{Analysis, FileRange, MemoryFiles};

/// A small metamodel to end a fixture with.
pub(super) const SHOP_ECORE: &str = r##"
//- /shop.ecore
<ecore:EPackage xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" xmlns:ecore="http://www.eclipse.org/emf/2002/Ecore"
    name="shop" nsURI="shop" nsPrefix="shop">
  <eClassifiers xsi:type="ecore:EClass" name="Item">
    <eAnnotations source="http://www.eclipse.org/emf/2002/GenModel"><details key="documentation" value="For sale."/></eAnnotations>
    <eStructuralFeatures xsi:type="ecore:EAttribute" name="name" eType="ecore:EDataType http://www.eclipse.org/emf/2002/Ecore#//EString"/>
    <eStructuralFeatures xsi:type="ecore:EReference" name="shelf"
        eType="#//Shelf" eOpposite="#//Shelf/items"/>
  </eClassifiers>
  <eClassifiers xsi:type="ecore:EClass" name="Shelf">
    <eStructuralFeatures xsi:type="ecore:EReference" name="items" upperBound="-1" containment="true"
        eType="#//Item" eOpposite="#//Item/shelf"/>
  </eClassifiers>
</ecore:EPackage>
"##;

pub(super) struct Fixture {
    pub(super) analysis: Analysis,
    /// The file with the cursor, or else the first.
    pub(super) path: PathBuf,
    pub(super) offset: TextSize,
}

impl Fixture {
    pub(super) fn new(fixture: &str) -> Self {
        let (files, first) = MemoryFiles::from_fixture(fixture);
        let named = fixture.lines().filter_map(|line| line.trim().strip_prefix("//- "));
        let paths: Vec<_> = named.map(PathBuf::from).chain([first.clone()]).collect();
        let mut fixture =
            Self { analysis: Analysis::new(Arc::new(files)), path: first, offset: 0.into() };
        for path in &paths {
            let text = fixture.analysis.text(path).unwrap().unwrap();
            if let Some((before, after)) = text.split_once("$0") {
                fixture.analysis.set_file(path, &[before, after].concat());
                (fixture.path, fixture.offset) = (path.clone(), TextSize::of(before));
            }
        }
        fixture.analysis.set_workspace_files(paths);
        fixture
    }

    /// The line of a place, with `inside` in brackets there or else with its own text in brackets.
    pub(super) fn show(&self, place: &FileRange, inside: Option<&str>) -> String {
        let text = self.analysis.text(&place.path).unwrap().unwrap();
        let before = text[..place.range.start().into()].rsplit('\n').next().unwrap().trim_start();
        let after = text[place.range.end().into()..].split('\n').next().unwrap();
        format!(
            "{}: {before}[{}]{after}",
            place.path.display(),
            inside.unwrap_or(&text[place.range])
        )
    }
}
