\\ The table by a loop in PARI/GP's floats, with no proof. Call table(columns, rows, places).
table(columns, rows, places) =
{
  localprec(if(places <= 13, 19, places + 8));
  my(one = 10^places, ln10 = log(10), e2 = exp((78244104237 / 10^10 - 10) * ln10));
  my(log_c = 68046434637 / 10^10 - log(1 - e2) / (2 * ln10), log_rho = log(648000 / Pi) / ln10);
  my(twice = Pi / 324000, h = e2 / (1 - e2) / 2, unit = one / (2 * ln10));
  my(c = (log_c - 6) * one, k = (log_c - log_rho - 1) * one);
  my(two = vector(60, s, strprintf("%02d", s - 1)));
  my(decimals = vector(3600, s, strprintf(".%010d,0.", ((s - 1) * 10^10 + 1800) \ 3600)));
  my(padded = Str("%0", places, "d"), v, head, degrees, lines);
  print("latitude,latitude_deg,log_V", if(columns > 1, ",log_M,log_N,log_k1", ""));
  forstep(first = 0, rows - 1, 60,
    degrees = first \ 3600;
    head = Str(degrees, "d", two[first \ 60 % 60 + 1], "m");
    lines = vector(min(60, rows - first), s,
      v = log1p(cos(twice * (first + s - 1)) * h + h) * unit;
      Str(head, two[s], "s,", degrees, decimals[first % 3600 + s], strprintf(padded, round(v)),
        if(columns > 1,
          Str(",6.", round(c - 3 * v), ",6.", round(c - v), ",-1.", round(k - 3 * v)), "")));
    print(strjoin(lines, "\n")));
}
