use expect_test::{Expect, expect};
use graphlet_syntax::{FormatError, Language, format};

use crate::SAMPLES;

fn check(language: Language, text: &str, expected: Expect) {
    let formatted = format(text, language, "    ").unwrap();
    expected.assert_eq(&formatted);
    assert_eq!(format(&formatted, language, "    ").unwrap(), formatted);
}

#[test]
fn samples_are_restored_from_unindented_text() {
    for (language, text) in SAMPLES {
        assert_eq!(format(&text.replace('\t', ""), language, "\t").unwrap(), text);
    }
}

#[test]
fn spacing_and_blank_lines_are_evened_out() {
    let text =
        "\n\nrule  r ( a : N,b:N ):(N)\n  {\n\n a- : E ->b ;\n\n\n\nif{a.x>=- 1&&\nb . y==2;}\n\n}";
    check(
        Language::Rules,
        text,
        expect![[r#"
        rule r(a:N, b:N) : (N)
        {
            a -:E-> b;

            if { a.x >= -1 &&
                b.y == 2; }
        }
    "#]],
    );
}

#[test]
fn comments_and_alignment_stay() {
    let text = "rule r {\n// above\n  /* two\n     lines */\nfirst --> b;  // one\nc     --> b;  // two\n// last\n}";
    check(
        Language::Rules,
        text,
        expect![[r#"
        rule r {
            // above
          /* two
             lines */
            first --> b;  // one
            c     --> b;  // two
            // last
        }
    "#]],
    );
}

#[test]
fn scripts_keep_their_words_and_continuations() {
    check(
        Language::Script,
        "  echo 'a  b'\nif ::x>1\nexec (a)=r&&(\\\nb*\\\n)#why\nendif",
        expect![[r#"
            echo 'a  b'
            if ::x > 1
                exec (a) = r && ( \
                    b* \
                )#why
            endif
        "#]],
    );
}

#[test]
fn a_stray_backslash_does_not_become_a_continuation() {
    for text in
        ["\\\u{1b}", "ls \\\u{1b}\nls\n", "ls a\\ \\\n\nls\n", "ls \\ \\", "ls \\\u{feff}\n"]
    {
        assert_eq!(format(text, Language::Script, "\t").as_deref(), Ok(text));
    }
}

#[test]
fn line_ends_and_the_byte_order_mark_stay() {
    let formatted = format("\u{feff}rule r {\r\nx:N;\n}", Language::Rules, "\t");
    assert_eq!(formatted.unwrap(), "\u{feff}rule r {\r\n\tx:N;\n}\r\n");
}

#[test]
fn a_file_with_a_syntax_error_is_refused() {
    assert!(matches!(format("rule r { x: }", Language::Rules, "\t"), Err(FormatError::Syntax(_))));
}

#[test]
fn signs_stay_together_or_apart() {
    let function = |values| format!("function f():int {{ return (g({values})); }}\n");
    let formatted = format(&function("+  + 1, - - 1, ++ 1, -- 1, - + 1"), Language::Rules, "\t");
    assert!(formatted.unwrap().contains("g(+ +1, - -1, ++1, --1, -+1)"));
}
