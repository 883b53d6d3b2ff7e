use super::check;

#[test]
fn one_rule() {
    check(&[
        ("visit", "4 True 1/1"),
        ("some", "True 1/1"),
        ("?visit", "True 1/0"),
        ("[visit]", "43210 True 5/5"),
        ("[?visit]", "True 5/0"),
        ("count[low] => ::n ;> {emit(::n)}", "L1L02 True 2/2"),
        ("count[never] => ::n <; {emit(::n)}", "0 False 0/0"),
    ]);
}

#[test]
fn outputs_are_assigned_only_by_a_rewrite() {
    check(&[
        ("(::x)=[value] ;> {emit(::x)}", "[4,3,2,1,0] True 5/5"),
        ("::x = 1 ;> (::x)=[never] ;> (::x)=?value ;> {emit(::x)}", "1 True 1/0"),
        ("[[(::x)=never, (::y)=value]] ;> {emit(::x, ::y)}", "[][4,3,2,1,0] True 5/5"),
    ]);
}

#[test]
fn random_matches() {
    check(&[
        ("$[visit]", "3 True 5/1"),
        ("::n = 3 ;> $::n[visit]", "302 True 5/3"),
        ("::n = 0 ;> $::n[visit]", "True 5/0"),
        ("::n = 2 ;> $::n,*[visit]", "30241 True 5/5"),
        ("::n = 6 ;> $::n,*[visit]", "False 5/0"),
    ]);
}

#[test]
fn several_rules() {
    check(&[
        ("[[low, visit]]", "L1L043210 True 7/7"),
        ("[[?low, a]]", "a True 3/1"),
        ("[[never]]", "False 0/0"),
        ("[for{low; a}]", "L1aL0a True 4/4"),
        ("[for{(x:int)=value; {{x == 3}}}]", "True 5/5"),
        ("[for{low; false}]", "L1L0 False 2/2"),
        ("[[for{low; b}, for{a; c}]]", "L1bL0bac True 6/6"),
    ]);
}

#[test]
fn a_marked_rule_prints_its_matches() {
    check(&[("[%low]", "Matched low rule: 0. match: n: $1 L1 - 1. match: n: $0 L0 True 2/2")]);
}
