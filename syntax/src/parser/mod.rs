use crate::{ErrorKind, Language, Parse, SyntaxError, SyntaxKind, TextRange};

fn unparsed(text: &str, root: SyntaxKind) -> Parse {
    let token = rowan::GreenToken::new(rowan::SyntaxKind(SyntaxKind::Bare as u16), text);
    let message = "the grammar is not implemented yet".to_owned();
    Parse {
        green: rowan::GreenNode::new(rowan::SyntaxKind(root as u16), [token.into()]),
        errors: vec![SyntaxError {
            kind: ErrorKind::Unexpected,
            message,
            range: TextRange::default(),
        }],
    }
}

pub(crate) fn parse_file(text: &str, language: Language) -> Parse {
    unparsed(
        text,
        if language == Language::Script { SyntaxKind::Script } else { SyntaxKind::SourceFile },
    )
}

pub(crate) fn parse_command(text: &str) -> Parse {
    unparsed(text, SyntaxKind::Script)
}

pub(crate) use {parse_command as parse_expression, parse_command as parse_sequence};
