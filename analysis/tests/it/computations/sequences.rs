use super::check;

const RULES: &str = r"
    match class Fed { a:Animal; } \ groupBy<a>
    test hungry implements Fed { a:Animal; --- def var age:int = a.age; } \ orderAscendingBy<age>
    rule feed(a:Animal):(Lion) { modify { l:Lion; return(l); } }
    filter few<hungry>(var count:int) { this.clear(); }
    sequence once:(done:boolean) { done = true }
";

/// Each line is the body of a sequence that has `a`, `cage`, `i` and `g`.
#[track_caller]
fn check_sequences(lines: &str) {
    let definitions =
        lines.lines().filter(|line| !line.trim().is_empty()).enumerate().map(|(number, line)| {
            let (body, mark) = line.split_once("//").unwrap_or((line, ""));
            format!(
                "sequence s{number}(a:Animal, cage:Cage, i:int, g:graph) {{ {body} }} //{mark}\n"
            )
        });
    check(&format!("{RULES}{}", definitions.collect::<String>()));
}

#[test]
fn calls() {
    check_sequences(
        r"
        (b:Animal)=feed(a) && feed(b) && (::all)=[feed(a)] && g.hungry && (x:boolean)=once && x
        hungy //~ unknown-rule
        (b:Lion)=fed(a) ;> feed(b) //~ unknown-rule
        feed //~ argument-count
        feed(cage) //~ type-mismatch
        (c:Cage)=feed(a) //~ type-mismatch
        (l:Lion)=[feed(a)] //~ type-mismatch
        i.hungry //~ type-mismatch
        [once] //~ call-form
        ?once //~ call-form
        <<?hungry;; true>> //~ call-form
        [[g.hungry]] //~ call-form
        vfree(i) //~ unbraced-computation",
    );
}

#[test]
fn control() {
    check_sequences(
        r#"
        hungry[i] ;> hungry[1:*] ;> $i[hungry] ;> count[hungry] => i
        if{x:int = 1; y:int = x; y:string} ;> x:string
        <<(l:Lion)=feed(a);; feed(l)>> ;> <<(l:Lion)=feed(a);; false>>
        i //~ type-mismatch
        x:int ;> for{x:int in [0:1]; true} //~ duplicate-local
        ::hungry = 1 ;> hungry //~ rule-or-global
        hungry["2"] //~ type-mismatch
        hungry => i //~ type-mismatch
        count[hungry] => a //~ type-mismatch
        in i { hungry } //~ type-mismatch
        parallel in g { hungry } //~ misplaced"#,
    );
}

#[test]
fn filters() {
    check_sequences(
        r"
        [hungry\orderAscendingBy<age>\few(2)\keepFirstFraction(0.5)] ;> [[hungry]\Fed.groupBy<a>]
        [hungry\assign<age>{m:match<hungry> -> m.age + i}\removeIf{m:match<hungry> -> m.age == 1}]
        [hungry\keepFrist(1)] //~ unknown-filter
        [hungry\auto] //~ undeclared-filter
        [hungry\orderAscendingBy<weight>] //~ unknown-member
        [hungry\orderAscendingBy] //~ filter-form
        [hungry\assign{m:match<hungry> -> 1}] //~ filter-form
        [hungry\few] //~ argument-count
        [hungry\keepFirst(a)] //~ type-mismatch
        [feed(a)\few(1)] //~ filter-subject
        [[hungry]\keepFirst(1)] //~ filter-subject
        [[hungry, feed(a)]\Fed.keepFirst(1)\Fed.keepLast(1)] //~ filter-subject",
    );
}

#[test]
fn queries() {
    check_sequences(
        r"
        {i = [?hungry][0].age; a = [?[hungry]\<class Fed>][0].a; g = [:for{feed(a); true}:][0]}
        {{ [?[feed(a)]\<class Fed>] }} //~ filter-subject
        {i = [?hungry]} //~ type-mismatch",
    );
}
