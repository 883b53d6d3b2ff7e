//! Import, export and validation of XMI.

use expect_test::{Expect, expect};
use graphlet_engine::MemoryHost;

use crate::support::{host, run};

const METAMODEL: &str = "//- zoo.ecore
<ecore:EPackage name='zoo' nsURI='urn:zoo' nsPrefix='zoo'>
  <CLASS name='Zoo'>
    <REF name='pens' upperBound='-1' containment='true' eType='#//Pen' eOpposite='#//Pen/zoo'/>
    <REF name='favourites' upperBound='-1' ordered='false' eType='#//Animal'/>
    <REF name='any' eType='ECORE#//EObject'/>
  </eClassifiers>
  <CLASS name='Pen'>
    <ATTR name='code' iD='true' eType='ECORE#//EString'/>
    <REF name='zoo' transient='true' eType='#//Zoo' eOpposite='#//Zoo/pens'/>
    <REF name='animals' upperBound='3' ordered='false' containment='true' eType='#//Animal'/>
    <REF name='pens' upperBound='-1' containment='true' eType='#//Pen'/>
  </eClassifiers>
  <CLASS name='Animal' abstract='true'>
    <ATTR name='name' lowerBound='1' eType='ECORE#//EString'/>
    <ATTR name='legs' defaultValueLiteral='4' eType='ECORE#//EInt'/>
    <ATTR name='age' eType='ECORE#//EIntegerObject'/>
    <ATTR name='price' eType='ECORE#//EBigDecimal'/>
    <ATTR name='diet' eType='#//Diet'/>
    <ATTR name='tags' upperBound='-1' eType='ECORE#//EString'/>
    <ATTR name='weights' upperBound='-1' eType='ECORE#//EDouble'/>
    <REF name='mother' eType='#//Animal' eOpposite='#//Animal/young'/>
    <REF name='young' upperBound='-1' eType='#//Animal' eOpposite='#//Animal/mother'/>
  </eClassifiers>
  <CLASS name='Cat' eSuperTypes='#//Animal'/>
  <CLASS name='Owl' eSuperTypes='#//Animal'/>
  <CLASS name='Sign'>
    <ATTR name='mixed' upperBound='-1' eType='ECORE#//EFeatureMapEntry'/>
    <ATTR name='word' upperBound='-1' derived='true' transient='true' eType='ECORE#//EString'/>
    <REF name='cat' upperBound='-1' derived='true' transient='true' containment='true' eType='#//Cat'/>
  </eClassifiers>
  <eClassifiers xsi:type='ecore:EEnum' name='Diet'>
    <eLiterals name='meat'/><eLiterals name='mice' value='1' literal='only mice'/>
  </eClassifiers>
</ecore:EPackage>";

/// A host with the metamodel. In the fixture `NS` stands for the declarations of prefixes.
fn zoo(fixture: &str) -> MemoryHost {
    let metamodel = METAMODEL
        .replace("<CLASS", "<eClassifiers xsi:type='ecore:EClass'")
        .replace("<ATTR", "<eStructuralFeatures xsi:type='ecore:EAttribute'")
        .replace("<REF", "<eStructuralFeatures xsi:type='ecore:EReference'")
        .replace("ECORE", "http://www.eclipse.org/emf/2002/Ecore");
    let fixture = fixture.replace(" NS", " xmlns:xmi='http://www.omg.org/XMI' xmlns:z='urn:zoo'");
    host(&format!("{fixture}\n{metamodel}"))
}

fn text(host: &MemoryHost, name: &str) -> String {
    String::from_utf8(host.file(name).unwrap_or_default()).unwrap()
}

/// What a script emits and reports, its error, and its `out.xmi` less the usual declarations.
fn outcome(host: &MemoryHost) -> String {
    let error = run(host).err().map(|error| format!("error: {error}\n")).unwrap_or_default();
    let printed = host.printed();
    let is_chatter =
        |line: &&str| ["Number of", "Executing", " - "].iter().any(|it| line.starts_with(it));
    let emitted: String =
        printed.lines().filter(|it| !is_chatter(it)).flat_map(|it| [it, "\n"]).collect();
    let usual = " xmi:version=\"2.0\" xmlns:xmi=\"http://www.omg.org/XMI\" \
                 xmlns:xsi=\"http://www.w3.org/2001/XMLSchema-instance\"";
    let exported = text(host, "out.xmi").replace(usual, "");
    let exported = exported.trim_start_matches("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n");
    [&emitted, &host.reported(), &error, exported].concat()
}

#[track_caller]
fn check(fixture: &str, expected: Expect) {
    expected.assert_eq(&outcome(&zoo(fixture)));
}

/// Exports what was imported, and expects a second round to change nothing.
#[track_caller]
fn check_round_trip(xmi: &str, expected: Expect) {
    let host = zoo(&format!("import zoo.ecore in.xmi\nexport out.xmi\n//- in.xmi\n{xmi}"));
    expected.assert_eq(&outcome(&host));
    let first = text(&host, "out.xmi");
    host.set_file("in.xmi", first.clone());
    run(&host).unwrap();
    assert_eq!(text(&host, "out.xmi"), first);
}

#[test]
fn the_graph_has_the_names_and_order_of_grshell() {
    let host = zoo("import zoo.ecore in.model
        export out.grs
        //- in.model
        <z:Zoo NS any='b'><pens code='a'/><pens code='b'><pens code='c'/></pens></z:Zoo>");
    run(&host).unwrap();
    let graph = text(&host, "out.grs");
    let elements: Vec<_> = graph.lines().filter(|line| line.contains("$ = ")).collect();
    expect![[r#"
        new :_zoo::_Zoo($ = "$0")
        new :_zoo::_Pen($ = "$1", _code = "c")
        new :_zoo::_Pen($ = "$2", _code = "b")
        new :_zoo::_Pen($ = "$3", _code = "a")
        new @("$0") - :_zoo::_Zoo_pens($ = "$4", ordering = 1) -> @("$2")
        new @("$0") - :_zoo::_Zoo_any($ = "$6", ordering = 0) -> @("$2")
        new @("$0") - :_zoo::_Zoo_pens($ = "$5", ordering = 0) -> @("$3")
        new @("$2") - :_zoo::_Pen_pens($ = "$7", ordering = 0) -> @("$1")"#]]
    .assert_eq(&elements.join("\n"));
}

#[test]
fn every_kind_of_reference_finds_its_object() {
    check_round_trip(
        "<xmi:XMI NS>
          <z:Zoo favourites=\"/0/@pens.0/@animals.1 //@pens[code='p%201']/@animals[name='Tom'] #owl /1\" any='q'>
            <pens code='p 1'><animals xsi:type='z:Cat' name='Tom'/><animals xmi:type='z:Cat' name='Kit'/></pens>
            <pens code='q'/>
          </z:Zoo>
          <z:Cat name='Stray'><young href='in.xmi#owl'/><young xmi:idref='owl2'/></z:Cat>
          <z:Owl xmi:id='owl'/><z:Owl xmi:id='owl2'/>
        </xmi:XMI>",
        expect![[r#"
            <xmi:XMI xmlns:zoo="urn:zoo">
              <zoo:Zoo favourites="/0/@pens.0/@animals.1 /0/@pens.0/@animals.0 owl /1" any="/0/@pens.1">
                <pens code="p 1">
                  <animals xsi:type="zoo:Cat" name="Tom"/>
                  <animals xsi:type="zoo:Cat" name="Kit"/>
                </pens>
                <pens code="q"/>
              </zoo:Zoo>
              <zoo:Cat name="Stray" young="owl owl2"/>
              <zoo:Owl xmi:id="owl"/>
              <zoo:Owl xmi:id="owl2"/>
            </xmi:XMI>
        "#]],
    );
}

/// Enough of them for several batches, forward and back.
#[test]
fn many_references_by_id_each_find_their_object() {
    let mother = |cat: usize| (cat * 7 + 3) % 500;
    let cats: String = (0..500)
        .map(|cat| format!("<z:Cat xmi:id='c{cat}' name='c{cat}' mother='c{}'/>", mother(cat)))
        .collect();
    let host = zoo(&format!(
        "import zoo.ecore in.xmi\nexport out.xmi\n//- in.xmi\n<xmi:XMI NS>{cats}</xmi:XMI>"
    ));
    let exported = outcome(&host);
    for cat in 0..500 {
        assert!(
            exported.contains(&format!("name=\"c{cat}\" mother=\"c{}\"", mother(cat))),
            "{exported}"
        );
    }
}

#[test]
fn a_repeated_id_means_the_last_object_before_the_reference_or_else_the_last_of_all() {
    let cats = "<z:Cat name='early' mother='m'/><z:Cat xmi:id='m' name='first'/>
        <z:Cat name='between' mother='m'/><z:Cat xmi:id='m' name='second'/><z:Cat name='late' mother='m'/>";
    let host = zoo(&format!(
        "import zoo.ecore in.xmi\nexport out.xmi\n//- in.xmi\n<xmi:XMI NS>{cats}</xmi:XMI>"
    ));
    let exported = outcome(&host);
    for (cat, mother) in [("early", "/3"), ("between", "m"), ("late", "/3")] {
        assert!(exported.contains(&format!("name=\"{cat}\" mother=\"{mother}\"")), "{exported}");
    }
}

#[test]
fn unset_nil_and_many_valued_attributes_survive() {
    check_round_trip(
        "<xmi:XMI NS>
          <z:Cat/>
          <z:Cat name='' legs='0' age='0' price='9.50' diet='only mice' tags='a b' weights='1 2.50'/>
          <z:Cat legs='4'><name xsi:nil='true'/><mother xsi:nil='true'/>
            <tags> a &lt; b&#xA;<![CDATA[&]]></tags><tags/><tags xsi:nil='true'/></z:Cat>
        </xmi:XMI>",
        expect![[r#"
            Warning: in.xmi:3: rules see `Animal.price` as an integer of 64 bits, which cannot hold `9.50`; an export keeps such text unless a rule changes the value
            <xmi:XMI xmlns:zoo="urn:zoo">
              <zoo:Cat/>
              <zoo:Cat name="" legs="0" age="0" price="9.50" diet="only mice">
                <tags>a</tags>
                <tags>b</tags>
                <weights>1</weights>
                <weights>2.50</weights>
              </zoo:Cat>
              <zoo:Cat>
                <name xsi:nil="true"/>
                <tags> a &lt; b&#xA;&amp;</tags>
                <tags></tags>
                <tags xsi:nil="true"/>
                <mother xsi:nil="true"/>
              </zoo:Cat>
            </xmi:XMI>
        "#]],
    );
}

#[test]
fn rules_see_defaults_and_the_last_of_many_values() {
    check(
        r#"import zoo.ecore in.xmi r.grg
        exec [change] ;> add
        export out.xmi
        //- r.grg
        using zoo__ecore;
        rule change { c:zoo_Cat; modify { eval {
            emit(c._name, " ", c._legs, " ", c._tags, " ", c._weights, "\n");
            c._tags = c._tags + " z"; c._age = 0;
        } } }
        rule add { modify { o:zoo_Owl; eval { o._legs = 2; o._tags = "new one"; } } }
        //- in.xmi
        <xmi:XMI NS>
          <z:Cat name='inline' age='3' tags='a b' weights='1 2'/>
          <z:Cat name='nested'><tags>a</tags><tags>b</tags></z:Cat>
        </xmi:XMI>"#,
        expect![[r#"
            nested 4 b 0
            inline 4 a b 2
            <xmi:XMI xmlns:zoo="urn:zoo">
              <zoo:Cat name="inline" age="0">
                <tags>a</tags>
                <tags>b</tags>
                <tags>z</tags>
                <weights>1</weights>
                <weights>2</weights>
              </zoo:Cat>
              <zoo:Cat name="nested">
                <tags>a</tags>
                <tags>b z</tags>
              </zoo:Cat>
              <zoo:Owl legs="2">
                <tags>new one</tags>
              </zoo:Owl>
            </xmi:XMI>
        "#]],
    );
}

#[test]
fn feature_maps_and_foreign_xml_keep_their_order() {
    check_round_trip(
        "<z:Sign NS xmlns:t='urn:tool' t:colour='red' xmi:uuid='u'>
          <word>Mind</word><cat name='the cat'/>, please<word>now</word><t:note>kept <b/></t:note>
          <xmi:Extension extender='tool'><layout x='1'/></xmi:Extension>
        </z:Sign>",
        expect![[r#"
            <zoo:Sign xmlns:t="urn:tool" xmlns:zoo="urn:zoo" t:colour="red" xmi:uuid="u">
              <word>Mind</word>
              <cat name="the cat"/>, please<word>now</word>
              <t:note>kept <b/></t:note>
              <xmi:Extension extender='tool'><layout x='1'/></xmi:Extension>
            </zoo:Sign>
        "#]],
    );
}

#[test]
fn a_reference_to_another_file_is_a_stub_with_one_warning_for_the_file() {
    check_round_trip(
        "<z:Zoo NS xmlns:o='urn:other' favourites='z:Owl gone.xmi#1 //@pens.0/@animals.0 z:Cat ./gone.xmi#2'>
          <pens><animals xsi:type='z:Cat'><young xsi:type='z:Cat' href='gone.xmi#3'/></animals></pens>
          <pens href='main.grs#there'/>
          <any xsi:type='o:Thing' href='urn:far#//x'/>
        </z:Zoo>",
        expect![[r#"
            Warning: in.xmi:1: `gone.xmi` is not there, so each reference into it is kept as a stub
            Warning: in.xmi:4: `urn:far` is not there, so each reference into it is kept as a stub
            <zoo:Zoo xmlns:zoo="urn:zoo" xmlns:o="urn:other" favourites="zoo:Owl gone.xmi#1 //@pens.0/@animals.0 zoo:Cat ./gone.xmi#2">
              <pens>
                <animals xsi:type="zoo:Cat">
                  <young xsi:type="zoo:Cat" href="gone.xmi#3"/>
                </animals>
              </pens>
              <pens href="main.grs#there"/>
              <any xsi:type="o:Thing" href="urn:far#//x"/>
            </zoo:Zoo>
        "#]],
    );
}

#[test]
fn files_that_are_imported_together_are_linked() {
    check(
        "import zoo.ecore a.xmi sub/b.xmi
        import add zoo.ecore c.xmi
        export out.xmi
        //- a.xmi
        <z:Cat NS name='a'><young href='sub/b.xmi#/'/></z:Cat>
        //- sub/b.xmi
        <z:Cat NS name='b'><mother href='../a.xmi#/'/></z:Cat>
        //- c.xmi
        <z:Owl NS xmi:id='c'><mother xsi:type='z:Cat' href='a.xmi#/'/></z:Owl>",
        expect![[r#"
            <xmi:XMI xmlns:zoo="urn:zoo">
              <zoo:Cat name="a" young="/1"/>
              <zoo:Cat name="b" mother="/0"/>
              <zoo:Owl xmi:id="c">
                <mother xsi:type="zoo:Cat" href="a.xmi#/"/>
              </zoo:Owl>
            </xmi:XMI>
        "#]],
    );
}

#[test]
fn after_a_rewrite_ids_stay_orphans_are_roots_and_opposites_are_completed() {
    check(
        "import zoo.ecore in.xmi r.grg
        exec change
        export out.xmi
        //- r.grg
        using zoo__ecore;
        rule change {
            z:zoo_Zoo --> p:zoo_Pen -held:zoo_Pen_animals-> c:zoo_Cat;
            modify {
                delete(held); o:zoo_Owl<c>;
                p -:zoo_Pen_animals-> :zoo_Cat -:zoo_Animal_mother-> o;
                :zoo_Pen -:zoo_Pen_zoo-> z --> :Node;
            }
        }
        //- in.xmi
        <z:Zoo NS xsi:schemaLocation='urn:zoo zoo.ecore'><pens><animals xsi:type='z:Cat' xmi:id='tom' name='Tom'/></pens></z:Zoo>",
        expect![[r#"
            Warning: out.xmi leaves out 1 element of `Node`, which is from no `.ecore`
            Warning: out.xmi leaves out 1 element of `Edge`, which is from no `.ecore`
            <xmi:XMI xmlns:zoo="urn:zoo" xsi:schemaLocation="urn:zoo zoo.ecore">
              <zoo:Zoo>
                <pens>
                  <animals xsi:type="zoo:Cat" mother="tom"/>
                </pens>
                <pens/>
              </zoo:Zoo>
              <zoo:Owl xmi:id="tom" name="Tom" young="/0/@pens.0/@animals.0"/>
            </xmi:XMI>
        "#]],
    );
}

const BREAKING: &str = "//- r.grg
    using zoo__ecore;
    rule spoil {
        z:zoo_Zoo --> outer:zoo_Pen -:zoo_Pen_pens-> inner:zoo_Pen --> c:zoo_Cat;
        modify {
            outer -:zoo_Pen_animals-> c;
            a:zoo_Pen -:zoo_Pen_pens-> :zoo_Pen -:zoo_Pen_pens-> a;
            z -:zoo_Zoo_any-> c <-:zoo_Zoo_any- z -:zoo_Zoo_favourites-> inner;
        }
    }
    //- in.xmi
    <z:Zoo NS><pens><pens><animals xsi:type='z:Cat'/></pens></pens></z:Zoo>
    //- out.xmi
    the old file";

#[test]
fn a_graph_that_xmi_cannot_hold_is_refused_and_the_old_file_stays() {
    check(
        &format!("import zoo.ecore in.xmi r.grg\nexec spoil\nexport out.xmi\n{BREAKING}"),
        expect![[r#"
        error: main.grs:3: XMI cannot hold this graph, so out.xmi is not written:
          the edge `$E:zoo_Zoo_favourites` ends at `$1:zoo_Pen`, which is no `Animal`
          `$3:zoo_Cat` has two containers: `$2:zoo_Pen` by `Pen.animals` and `$1:zoo_Pen` by `Pen.animals`
          containment forms a cycle: `$7:zoo_Pen`, `$8:zoo_Pen`
          `$0:zoo_Zoo` has 2 values for `Zoo.any`, whose bounds are 0..1: `$3:zoo_Cat`, `$3:zoo_Cat`
        the old file
    "#]],
    );
}

#[test]
fn validate_reports_end_types_containment_and_bounds() {
    check(
        &format!("import zoo.ecore in.xmi r.grg\nexec spoil\nvalidate\n{BREAKING}"),
        expect![[r#"
        main.grs:3: The graph is NOT valid.
          the edge `$E:zoo_Zoo_favourites` ends at `$1:zoo_Pen`, which is no `Animal`
          `$3:zoo_Cat` has two containers: `$2:zoo_Pen` by `Pen.animals` and `$1:zoo_Pen` by `Pen.animals`
          containment forms a cycle: `$7:zoo_Pen`, `$8:zoo_Pen`
          `$0:zoo_Zoo` has 2 values for `Zoo.any`, whose bounds are 0..1: `$3:zoo_Cat`, `$3:zoo_Cat`
          `$3:zoo_Cat` has 0 values for `Animal.name`, whose bounds are 1
        the old file
    "#]],
    );
    check(
        "import zoo.ecore in.xmi\nvalidate\n//- in.xmi\n<z:Cat NS name='Tom'/>",
        expect![[r#"
        The graph is valid.
    "#]],
    );
}

#[test]
fn faults_name_the_value_and_the_line() {
    let files = [
        "<z:Zoo NS>\n<pens/>\n<pen/></z:Zoo>",
        "<z:Cat NS\nname='a'\nlegs='four'/>",
        "<z:Cat NS\ndiet='fish'/>",
        "<z:Cat NS\nnmae='a'/>",
        "<z:Pen NS>\n<animals\nxsi:type='z:Cats'/></z:Pen>",
        "<z:Pen NS>\n<animals/></z:Pen>",
        "<o:Zoo xmlns:o='urn:other'/>",
        "<z:Zoo NS>\n<pens/>\n<any href='#//@pens.1'/></z:Zoo>",
        "<z:Cat NS\nmother='nobody'/>",
        "<z:Zoo NS>\nwords</z:Zoo>",
        "<z:Zoo NS>\n<pens>\n</z:Zoo>",
        "<z:Zoo NS>\n<pens>",
        "<!DOCTYPE z [<!ENTITY e SYSTEM 'zoo.ecore'>]>\n<z:Cat NS><name>&e;</name></z:Cat>",
        "",
    ];
    let outcomes =
        files.map(|xmi| outcome(&zoo(&format!("import zoo.ecore in.xmi\n//- in.xmi\n{xmi}"))));
    expect![[r#"
        error: in.xmi:3: the class `Zoo` has no feature `pen`; did you mean `pens`?
        error: in.xmi:3: `Animal.legs` must be an integer of 32 bits, found `four`
        error: in.xmi:2: `Animal.diet` must be a literal of `Diet` (meat, only mice), found `fish`
        error: in.xmi:2: the class `Cat` has no feature `nmae`; did you mean `name`?
        error: in.xmi:3: the package `zoo` has no class `Cats`; did you mean `Cat`?
        error: in.xmi:2: the class `Animal` is abstract: `xsi:type` must name a subclass
        error: in.xmi:1: `o:Zoo` belongs to `urn:other`, which no imported `.ecore` declares
        error: in.xmi:3: `Zoo.any` refers to `//@pens.1`, which leads nowhere
        error: in.xmi:2: `Animal.mother` refers to `nobody`, which leads nowhere
        error: in.xmi:2: the text `words` belongs to no attribute
        error: in.xmi:3: malformed XML: ill-formed document: expected `</pens>`, but `</z:Zoo>` was found
        error: in.xmi:3: malformed XML: the file ends before its last element is closed
        error: in.xmi:2: malformed XML: unknown entity `&e;`
        error: in.xmi:1: malformed XML: the file holds no element
    "#]].assert_eq(&outcomes.concat().replace("  called at main.grs:1\n", ""));
}

#[test]
fn the_declared_encoding_is_heeded() {
    let host = zoo("import zoo.ecore in.xmi\nexport out.xmi");
    let xml = b"<?xml version='1.0' encoding='ISO-8859-15'?><Cat xmlns='urn:zoo' name='\xA4'/>";
    host.set_file("in.xmi", *xml);
    assert_eq!(outcome(&host), "<zoo:Cat xmlns:zoo=\"urn:zoo\" name=\"€\"/>\n");
}

#[test]
fn deep_nesting_needs_no_deep_stack() {
    let depth = 20_000;
    let nested = "<pens>".repeat(depth) + &"</pens>".repeat(depth);
    let path = "/@pens.0".repeat(depth);
    let host = zoo(&format!(
        "import zoo.ecore in.xmi\nexport out.xmi\n//- in.xmi\n<z:Zoo NS any='/{path}'>{nested}</z:Zoo>"
    ));
    let exported = outcome(&host);
    assert!(exported.contains(&format!("any=\"/{path}\"")));
    assert_eq!(exported.matches("<pens").count(), depth);
}

#[test]
fn a_model_with_no_ecore_is_exported_by_its_names() {
    check(
        r#"new graph m.gm
        new f:_farm::_Farm(_name="Oak")
        new c:_farm::_Cow
        new f -:_farm::_Farm_cows-> c
        new c -:likes-> f
        export out.xmi
        //- m.gm
        package _farm {
            node class _Farm { _name:string; _fields:set<int>; }
            node class _Cow;
            edge class _Farm_cows[containment=true] { ordering:int; }
        }
        edge class likes;"#,
        expect![[r#"
            Warning: out.xmi leaves out the attribute `_fields` of `_farm::_Farm`
            <farm:Farm xmlns:farm="farm" name="Oak">
              <cows xsi:type="farm:Cow" likes="/"/>
            </farm:Farm>
        "#]],
    );
}
