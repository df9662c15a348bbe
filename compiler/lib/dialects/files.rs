&[
    include_str!("echo.scm"),
    include_str!("microlisp.scm"),
    include_str!("ombra.scm"),
    include_str!("pieces.scm"),
    include_str!("specials.scm"),
]
