//! From a name to its declaration, or to that of its type.

use std::path::Path;

use text_size::{TextRange, TextSize};

use super::generated_names::element_at;
use super::references::search_at;
use super::units::{is_ecore, with_name_at};
use crate::db::{Db, File};
use crate::files::FileRange;
use crate::ir::{MatchType, Type};
use crate::scope::Definition;
use crate::{Cancelled, Snapshot};

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Navigation {
    /// The name that was asked about.
    pub origin: TextRange,
    /// The names in the declarations. There is at least one.
    pub targets: Vec<FileRange>,
}

impl Snapshot {
    /// A file name leads to the start of the file.
    /// A global variable with no declaration leads to the places that assign to it.
    pub fn definition(
        &self,
        path: &Path,
        offset: TextSize,
    ) -> Result<Option<Navigation>, Cancelled> {
        let link =
            self.links(path)?.into_iter().find(|(range, _)| range.contains_inclusive(offset));
        if let Some((origin, path)) = link {
            return Ok(navigation(
                origin,
                [FileRange { path: path.into(), range: TextRange::default() }],
            ));
        }
        self.with_db(|db| {
            let file = db.file(path);
            if is_ecore(db, file) {
                let (origin, element) = element_at(db, file, offset)?;
                return navigation(origin, element.named.place);
            }
            with_name_at(db, file, offset, |unit, origin, definition| {
                match unit.locate(definition) {
                    None if matches!(definition, Definition::Global(_)) => {
                        navigation(origin, assignments(db, file, offset))
                    }
                    place => navigation(origin, place),
                }
            })
        })
    }

    /// A container leads to the types of its entries.
    pub fn type_definition(
        &self,
        path: &Path,
        offset: TextSize,
    ) -> Result<Option<Navigation>, Cancelled> {
        self.with_db(|db| {
            with_name_at(db, db.file(path), offset, |unit, origin, definition| {
                let ty =
                    unit.type_of(definition).or_else(|| unit.scope.declared_type(definition))?;
                navigation(origin, declarations(&ty).iter().filter_map(|it| unit.locate(it)))
            })
        })
    }
}

fn navigation(
    origin: TextRange,
    targets: impl IntoIterator<Item = FileRange>,
) -> Option<Navigation> {
    Some(Navigation { origin, targets: targets.into_iter().collect() })
        .filter(|it| !it.targets.is_empty())
}

fn assignments(db: &dyn Db, file: File, offset: TextSize) -> impl Iterator<Item = FileRange> {
    let all = search_at(db, file, offset).map(|search| search.everywhere(db)).unwrap_or_default();
    all.into_iter().filter(|it| it.is_write).map(|it| it.place)
}

fn declarations(ty: &Type) -> Vec<Definition> {
    match ty {
        Type::Map(key, value) => [declarations(key), declarations(value)].concat(),
        Type::Enum(id) => vec![Definition::Enum(*id)],
        Type::Match(MatchType::Rule(id)) => vec![Definition::Rule(*id)],
        Type::Match(MatchType::Class(id)) => vec![Definition::MatchClass(*id)],
        Type::Match(iterated) => vec![Definition::MatchMember(iterated.clone(), "".into())],
        _ => ty
            .entry()
            .map_or_else(|| ty.class().map(Definition::Class).into_iter().collect(), declarations),
    }
}

#[cfg(test)]
mod tests {
    use expect_test::expect;

    use crate::ide::fixture::{Fixture, SHOP_ECORE};

    const PROJECT: &str = "using m, shop__ecore;
        #include \"part.gri\"
        rule r(ref all:set<P::A>) {
            i:shop_Item -:shop_Item_shelf->;
            if { i._name == null && all.empty(); }
            modify { exec(t ;> { m:match<t>; emit(m.inner) }); }
        }
        //- /part.gri
        test t { inner:P::A; }
        //- /m.gm
        package P {
            node class A { height:int; }
        }
        //- /a.grs
        new graph main
        exec ::flag = true
        def own { t }
        exec own && ::flag
        eval ::flag.height";

    fn at(place: &str) -> Fixture {
        Fixture::new(&format!("{PROJECT}{SHOP_ECORE}").replacen(place, &format!("{place}$0"), 1))
    }

    fn show(fixture: &Fixture, found: Option<super::Navigation>) -> String {
        found.unwrap().targets.iter().map(|place| fixture.show(place, None) + "\n").collect()
    }

    #[test]
    fn definitions_are_found_across_files() {
        let places = [
            "inner:P::A",
            "set<P",
            "{ i",
            "exec(t",
            "m.inn",
            "i:shop_It",
            "Item_sh",
            "i._na",
            "own { t",
            "exec ow",
            "&& ::fl",
            "#//Shelf/it",
            "\"par",
            "::flag.hei",
        ];
        let found = places
            .map(at)
            .map(|it| show(&it, it.analysis.definition(&it.path, it.offset).unwrap()));
        expect![[r#"
            /m.gm: node class [A] { height:int; }
            /m.gm: package [P] {
            /main.grg: [i]:shop_Item -:shop_Item_shelf->;
            /part.gri: test [t] { inner:P::A; }
            /part.gri: test t { [inner]:P::A; }
            /shop.ecore: <eClassifiers xsi:type="ecore:EClass" name="[Item]">
            /shop.ecore: <eStructuralFeatures xsi:type="ecore:EReference" name="[shelf]"
            /shop.ecore: <eStructuralFeatures xsi:type="ecore:EAttribute" name="[name]" eType="ecore:EDataType http://www.eclipse.org/emf/2002/Ecore#//EString"/>
            /part.gri: test [t] { inner:P::A; }
            /a.grs: def [own] { t }
            /a.grs: exec ::[flag] = true
            /shop.ecore: <eStructuralFeatures xsi:type="ecore:EReference" name="[items]" upperBound="-1" containment="true"
            /part.gri: []        test t { inner:P::A; }
            /m.gm: node class A { [height]:int; }
        "#]].assert_eq(&found.concat());
    }

    #[test]
    fn type_definitions_look_into_containers_and_matches() {
        let found = ["{ i", "&& al", "emit(m"]
            .map(at)
            .map(|it| show(&it, it.analysis.type_definition(&it.path, it.offset).unwrap()));
        expect![[r#"
            /shop.ecore: <eClassifiers xsi:type="ecore:EClass" name="[Item]">
            /m.gm: node class [A] { height:int; }
            /part.gri: test [t] { inner:P::A; }
        "#]]
        .assert_eq(&found.concat());
    }
}
