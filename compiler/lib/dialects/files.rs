&[include_str!("echo.scm")]
