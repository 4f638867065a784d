\\ Writes the singular points of a curve with rational coefficients as a roc artifact.
\\ Run as: echo 'points(z*w^2 - w + 1)' | gp -q singular_points.gp > points.json

default(realprecision, 60);

decimal(x: real) = strprintf("%.40e", x);

ball(s: complex) =
{
  strprintf("{\"re\": \"%s\", \"im\": \"%s\", \"rad\": \"%s\"}",
    decimal(real(s)), decimal(imag(s)), decimal(abs(s) * 1e-35));
}

points(f: pol) =
{
  my(r: pol = polresultant(f, deriv(f, 'w), 'w));
  my(roots: vec = Vec(polroots(r / gcd(r, deriv(r, 'z)))));
  printf("{\"format\": \"roc-artifact\", \"version\": 1, \"kind\": \"points\", \"data\": {\n");
  printf("\"curve\": \"%s\",\n\"points\": [\n%s\n]}}\n", f, strjoin(apply(ball, roots), ",\n"));
}
