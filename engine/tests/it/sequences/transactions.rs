use super::check;

#[test]
fn a_failure_is_rolled_back() {
    check(&[
        ("<erase* ;> false> ;> {emit(countNodes())}", "5 True 5/0"),
        ("<erase> ;> {emit(countNodes())}", "4 True 1/1"),
        ("< <erase> ;> false> ;> {emit(countNodes())}", "5 True 1/0"),
        ("<erase ;> <erase ;> false> ;> true> ;> {emit(countNodes())}", "4 True 2/1"),
        ("<erase ;> /seed(9)/ ;> false> ;> {emit(countNodes())}", "6 True 2/0"),
        ("undone", "a False 1/1"),
    ]);
}

#[test]
fn backtracking_tries_match_after_match() {
    check(&[
        ("<<visit;; false>>", "43210 False 5/0"),
        ("<<(x:int)=value;; erase && {{x == 2}}>> ;> {emit(countNodes())}", "4 True 8/2"),
        ("<<never;; true>>", "False 0/0"),
        ("<<[[low, a]];; false>>", "L1L0a False 3/0"),
        ("<<[[for{low; false}, for{a; b}]]>>", "L1L0ab True 4/2"),
    ]);
}
