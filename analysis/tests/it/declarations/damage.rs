//! Text as it is while someone types.

use std::ops::Range;
use std::path::Path;

use expect_test::expect;
use graphlet_syntax::{Language, parse};

use super::{open, report, with_model};

const MODEL: &str = r#"
enum Rank { low, high = low + 2 }
package Map { abstract node class Place { size:int = 2; name:string = "p" + size; abstract tag; } }
const node class Town extends Map::Place {
  tag:Rank = Rank::high; twins:set<Town>; Town(size, name="t");
  function area(var scale:int) : int { return(this.size * scale); }
}
node class Lake; class Note { text:string; }
edge class Road connect Town[0:*] --> Town[+], copy extends { length:int; }
undirected edge class Border;
index bySize { Town.size } index byDegree { countIncident(Town, Road) } index unique;
external function twice(int) : int;
"#;

const RULES: &str = r#"
#using "town.gm"
var ::limit:int;
match class Sized { a:Town; def var n:int; } \ orderAscendingBy<n>
pattern Path(a:Town --- def end:Town) modify(hub:Lake --- def var n:int) {
  alternative { on { a -r:Road-> b:Town; p:Path(b --- yield end); replace { a; b -:Border- hub; p(hub --- yield n); } }
    off { negative { a -->; } --- yield { yield end = a; } modify { } } }
}
dpo rule grow(a:Town<Node+null>, ref seen:set<Town>) : (Lake, int) implements Sized {
  a -r:Road-> b:typeof(a)\Lake; c:Town{seen}; d:Town{ascending(bySize > a.size)}; hom(b, c);
  p:Path(c --- yield far);
  iterated it { a -- t:Town; if { t.area(2) < ::limit; } modify { delete(t); } }
  ---
  def far:Town; def var n:int = yield(count(it));
  modify {
    l:Lake<d>; b !-r->! a; a -:Road@(length=1)-> :copy<a>; p(l --- yield m);
    ---
    def var m:int; iterated it; eval { r.length = n + m; } emit(a.name); exec([grow(a, seen)\best(1)]);
    return(l, m);
  }
} \ auto, keepOneForEach<a>Accumulate<n>By<sum>
filter best<grow>(var k:int) { this.rem(); return; }
package P { function f(n:Town) : int { for(t:Town in n.twins) { return(t.size); } return(0); } }
sequence all(s:set<Town>) : (n:int) { (l:Lake, n) = grow(null, s) ;> if{ {{n > 1}}; all(s) } }
"#;

fn tokens(text: &str, language: Language) -> Vec<Range<usize>> {
    let elements = parse(text, language).syntax().descendants_with_tokens();
    let tokens = elements
        .filter_map(|element| element.into_token())
        .filter(|token| !token.kind().is_trivia());
    tokens.map(|token| token.text_range().into()).collect()
}

/// Checks each text that `damage` makes of the model and of the rules, given their tokens.
/// No check may panic, and every range must lie in its file.
fn survive(damage: impl Fn(&str, &[Range<usize>]) -> Vec<String>) {
    let (mut analysis, first) = open(&format!("{RULES}//- town.gm\n{MODEL}"));
    assert_eq!(super::show(&analysis, &analysis.check(&first).unwrap()), "");
    for (path, text, language) in
        [("/town.gm", MODEL, Language::Model), ("/main.grg", RULES, Language::Rules)]
    {
        for damaged in damage(text, &tokens(text, language)) {
            analysis.set_file(Path::new(path), &damaged);
            super::show(&analysis, &analysis.compile(&[&first]).unwrap().diagnostics);
        }
        analysis.set_file(Path::new(path), text);
    }
    assert_eq!(super::show(&analysis, &analysis.check(&first).unwrap()), "");
}

#[test]
fn every_prefix_is_checked() {
    survive(|text, _| {
        (0..text.len())
            .filter(|&end| !text[..end].ends_with(' '))
            .map(|end| text[..end].to_owned())
            .collect()
    });
}

#[test]
fn every_deletion_of_one_token_is_checked() {
    survive(|text, tokens| {
        tokens.iter().map(|token| [&text[..token.start], &text[token.end..]].concat()).collect()
    });
}

#[test]
fn random_swaps_of_words_are_checked() {
    survive(|text, tokens| {
        let mut random = fastrand::Rng::with_seed(7);
        let words: Vec<_> = tokens
            .iter()
            .filter(|token| text[token.start..].starts_with(char::is_alphabetic))
            .collect();
        let mut word = || words[random.usize(..words.len())].clone();
        let swap = |(old, new): (Range<usize>, Range<usize>)| {
            [&text[..old.start], &text[new], &text[old.end..]].concat()
        };
        (0..200).map(|_| swap((word(), word()))).collect()
    });
}

#[test]
fn a_half_typed_statement_is_one_error_and_hides_no_other() {
    let rules = "rule r : (Town) { a:Town -r: ; b:Twon; modify { return(a); } } test t { :Laek; }";
    expect![[r#"
        error syntax at `;`: expected a type, found `;`
        error unknown-type at `Twon`: unknown node class `Twon`
          hint: did you mean `Town`?
        error unknown-type at `Laek`: unknown node class `Laek`
          hint: did you mean `Lake`?
    "#]]
    .assert_eq(&report(&with_model(rules)));
}
