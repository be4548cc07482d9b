// Each construction is written once, for a number type N that is Estimate or Decimal.
#include "nodes/geometry/arrange/kernel.hpp"

#include "nodes/geometry/arrange/decimal.hpp"
#include "nodes/geometry/core/vectorized.hpp"

namespace planeflow::geometry::arrange {
namespace {

template <class N>
struct Vector {
  N x, y;

  const N& operator[](Axis axis) const { return axis == Axis::x ? x : y; }
  Vector turned() const { return {-y, x}; }
  N dot(const Vector& b) const { return x * b.x + y * b.y; }
  N cross(const Vector& b) const { return x * b.y - y * b.x; }
  Vector times(const N& s) const { return {s * x, s * y}; }
};

template <class N>
Vector<N> typed_vector(Point p) {
  return {N::typed(p.x), N::typed(p.y)};
}

/// Equal coordinates give an exact 0, which spares level and upright lines the slow path.
template <class N>
Vector<N> between(Point from, Point to) {
  const auto difference = [](double a, double b) { return a == b ? N{} : N::typed(b) - N::typed(a); };
  return {difference(from.x, to.x), difference(from.y, to.y)};
}

/// The point base + (a + b√d) / w. If w is 0 or d is negative, there is none.
template <class N>
struct Construction {
  Point base;
  Vector<N> a, b;
  N d;
  N w = N::typed(1);
};

template <class N>
Construction<N> construct_crossing(const Carrier& first, const Carrier& second, int branch) {
  const bool swaps = second.is_line() && !first.is_line();
  const Carrier &s = swaps ? second : first, &t = swaps ? first : second;
  const Vector<N> apart = between<N>(s.p, t.p);
  const auto on_side = [&](const Vector<N>& v) {
    return branch > 0 ? v : branch < 0 ? Vector<N>{-v.x, -v.y} : Vector<N>{};
  };
  if (t.is_line()) {
    const Vector<N> u = between<N>(s.p, s.q), v = between<N>(t.p, t.q);
    return {s.p, u.times(apart.cross(v)), {}, {}, u.cross(v)};
  }
  const N t_squared = N::typed(t.radius) * N::typed(t.radius);
  if (s.is_line()) {
    const Vector<N> u = between<N>(s.p, s.q);
    const N offset = u.cross(apart), length_squared = u.dot(u);
    return {t.p, u.turned().times(-offset), on_side(u), t_squared * length_squared - offset * offset, length_squared};
  }
  const N s_squared = N::typed(s.radius) * N::typed(s.radius), distance_squared = apart.dot(apart);
  const N k = distance_squared + s_squared - t_squared, w = distance_squared + distance_squared;
  return {s.p, apart.times(k), on_side(apart.turned()), (w + w) * s_squared - k * k, w};
}

template <class N>
Construction<N> construct_along(const Carrier& carrier, double parameter, int quarter_turns) {
  const N t = N::typed(parameter), one = N::typed(1);
  if (carrier.is_line()) return {carrier.p, between<N>(carrier.p, carrier.q).times(t)};
  Vector<N> offset = Vector<N>{one - t * t, t + t}.times(N::typed(carrier.radius));
  for (int i = 0; i < quarter_turns; ++i) offset = offset.turned();
  return {carrier.p, offset, {}, {}, one + t * t};
}

Construction<Decimal> construct(const Kernel& kernel, const Site& site) {
  if (site.kind == Site::Kind::typed) return {site.point};
  const Carrier& first = kernel.carriers[site.first];
  if (site.kind == Site::Kind::along) return construct_along<Decimal>(first, site.t, site.branch);
  return construct_crossing<Decimal>(first, kernel.carriers[site.second], site.branch);
}

Estimate coordinate(const Construction<Estimate>& c, Axis axis) {
  return typed_vector<Estimate>(c.base)[axis] + (c.a[axis] + c.b[axis] * sqrt(c.d)) / c.w;
}

/// From exact parts, each rounded once: no cancellation is left but that of the final sum.
Estimate coordinate(const Construction<Decimal>& c, Axis axis) {
  const long double w = c.w.approximate(), base = axis == Axis::x ? c.base.x : c.base.y;
  const long double rational = c.a[axis].approximate() / w,
                    root = c.b[axis].approximate() * std::sqrt(c.d.approximate()) / w;
  const long double size = std::abs(base) + std::abs(rational) + std::abs(root);
  return {static_cast<double>(base + rational + root), static_cast<double>(size) * 8 * Estimate::rounding};
}

void place(Site& site, Estimate x, Estimate y) {
  site.point = {x.value, y.value};
  site.x_error = ShortError(x.error);
  site.y_error = ShortError(y.error);
}

template <class N>
void locate(Site& site, const Construction<N>& construction) {
  place(site, coordinate(construction, Axis::x), coordinate(construction, Axis::y));
}

void locate_both(Site& plus, Site& minus, Construction<Decimal> construction) {
  locate(plus, construction);
  construction.b = {-construction.b.x, -construction.b.y};
  locate(minus, construction);
}

/// The same estimates as coordinate() gives, with the root taken once.
void locate_both(Site& plus, Site& minus, const Construction<Estimate>& c) {
  const Vector<Estimate> base = typed_vector<Estimate>(c.base), aside = c.b.times(sqrt(c.d));
  place(plus, base.x + (c.a.x + aside.x) / c.w, base.y + (c.a.y + aside.y) / c.w);
  place(minus, base.x + (c.a.x - aside.x) / c.w, base.y + (c.a.y - aside.y) / c.w);
}

/// Site::turn, where the construction's w has this sign.
int turn_at(const Carrier& s, const Carrier& t, int branch, int w) {
  return !t.is_line() ? branch : s.is_line() ? w : -branch;
}

/// The crossings of a construction that has any.
template <class N>
void add_crossings(const Kernel& kernel, CarrierId a, CarrierId b, const Construction<N>& construction, int w, bool two,
                   std::vector<Site>& sites) {
  const auto add_site = [&](int branch) {
    Site& site = sites.emplace_back();
    site.first = a;
    site.second = b;
    site.kind = Site::Kind::crossing;
    site.branch = static_cast<std::int8_t>(branch);
    site.turn = static_cast<std::int8_t>(turn_at(kernel.carriers[a], kernel.carriers[b], branch, w));
  };
  add_site(two ? 1 : 0);
  if (!two) return locate(sites.back(), construction);
  add_site(-1);
  locate_both(sites.end()[-2], sites.back(), construction);
}

/// False if the estimates will not do. With all of it inline, their bounds are worked out beside their values.
PLANEFLOW_VECTORIZED bool cross_roughly(const Kernel& kernel, CarrierId a, CarrierId b, std::vector<Site>& sites) {
  // Where d or w has lost more than this share, the point would be too rough to draw from, let alone to compare.
  constexpr double well_known = 1e-11;
  const auto is_well_known = [](Estimate n) { return n.error < well_known * std::abs(n.value); };
  const Carrier &s = kernel.carriers[a], &t = kernel.carriers[b];
  const bool two_lines = s.is_line() && t.is_line();
  const auto rough = construct_crossing<Estimate>(s, t, 1);
  if (rough.w.sign() == 0 || rough.d.sign() == -1) return true;
  if (!is_well_known(rough.w) || !(two_lines || is_well_known(rough.d))) return false;
  add_crossings(kernel, a, b, rough, rough.w.value > 0 ? 1 : -1, !two_lines, sites);
  return true;
}

/// Whether a crossing is of two lines that are both typed through a point, as the segments at a joint are.
bool is_joint(const Kernel& kernel, const Site& crossing, const Site& typed) {
  const auto is_typed_through = [&](CarrierId id) {
    const Carrier& carrier = kernel.carriers[id];
    return carrier.is_line() && (carrier.p == typed.point || carrier.q == typed.point);
  };
  return crossing.kind == Site::Kind::crossing && typed.kind == Site::Kind::typed && is_typed_through(crossing.first) &&
         is_typed_through(crossing.second);
}

int sign_of_difference(const Construction<Decimal>& p, const Construction<Decimal>& q, Axis axis) {
  const Decimal rational = between<Decimal>(q.base, p.base)[axis] * p.w * q.w + p.a[axis] * q.w - q.a[axis] * p.w;
  return p.w.sign() * q.w.sign() * sign_of(rational, p.b[axis] * q.w, p.d, -(q.b[axis] * p.w), q.d);
}

Vector<Estimate> estimate_tangent(const Kernel& kernel, const Site& at, Course course) {
  const Carrier& carrier = kernel.carriers[course.carrier];
  const Vector<Estimate> center = typed_vector<Estimate>(carrier.p);
  const Vector<Estimate> ahead = carrier.is_line() ? between<Estimate>(carrier.p, carrier.q)
                                                   : Vector<Estimate>{at.x() - center.x, at.y() - center.y}.turned();
  return course.forward ? ahead : Vector<Estimate>{-ahead.x, -ahead.y};
}

/// a + b√d with the d of the site, times a positive number.
struct Tangent {
  Vector<Decimal> a, b;
};

Tangent exact_tangent(const Kernel& kernel, const Construction<Decimal>& at, Course course) {
  const Carrier& carrier = kernel.carriers[course.carrier];
  const int way = course.forward ? 1 : -1;
  if (carrier.is_line()) return {between<Decimal>(carrier.p, carrier.q).times(Decimal::typed(way)), {}};
  const Vector<Decimal> out = between<Decimal>(carrier.p, at.base).times(at.w);
  const Decimal sign = Decimal::typed(way * at.w.sign());
  return {Vector<Decimal>{out.x + at.a.x, out.y + at.a.y}.turned().times(sign), at.b.turned().times(sign)};
}

/// Only its x is meant. The level is base.y + rise / w.
template <class N>
Construction<N> construct_level_hit(const Carrier& carrier, bool right, Point base, const N& rise, const N& w) {
  const N height = between<N>(carrier.p, base).y * w + rise;  // of the level above carrier.p, times w
  if (carrier.is_line()) {
    const Vector<N> u = between<N>(carrier.p, carrier.q);
    return {carrier.p, {height * u.x, {}}, {}, {}, w * u.y};
  }
  const N radius = N::typed(carrier.radius) * w;
  return {carrier.p, {}, {N::typed(right ? 1 : -1), {}}, radius * radius - height * height, w};
}

}  // namespace

Site Kernel::typed(Point p) {
  Site site;
  place(site, Estimate::typed(p.x), Estimate::typed(p.y));
  return site;
}

[[gnu::flatten]] Site Kernel::along(CarrierId carrier, double t, int quarter_turns) const {
  Site site{.t = t, .first = carrier, .kind = Site::Kind::along, .branch = static_cast<std::int8_t>(quarter_turns)};
  locate(site, construct_along<Estimate>(carriers[carrier], t, quarter_turns));
  return site;
}

void Kernel::cross(CarrierId a, CarrierId b, std::vector<Site>& sites) const {
  if (cross_roughly(*this, a, b, sites)) return;
  const auto exact = construct_crossing<Decimal>(carriers[a], carriers[b], 1);
  if (exact.w.sign() != 0 && exact.d.sign() >= 0)
    add_crossings(*this, a, b, exact, exact.w.sign(), exact.d.sign() > 0, sites);
}

bool Kernel::is_on_line(const Carrier& line, Point p) {
  if (p == line.p || p == line.q) return true;
  const auto sign = between<Estimate>(line.p, line.q).cross(between<Estimate>(line.p, p)).sign();
  return (sign ? *sign : between<Decimal>(line.p, line.q).cross(between<Decimal>(line.p, p)).sign()) == 0;
}

bool Kernel::is_on_line(const Carrier& line, const Site& site) const {
  if (site.kind == Site::Kind::typed) return is_on_line(line, site.point);
  const Construction<Decimal> at = construct(*this, site);
  const Vector<Decimal> u = between<Decimal>(line.p, line.q);
  return sign_of(u.cross(between<Decimal>(line.p, at.base)) * at.w + u.cross(at.a), u.cross(at.b), at.d) == 0;
}

int Kernel::compare_exactly(Axis axis, const Site& a, const Site& b) const {
  if (a.kind == b.kind && a.first == b.first && a.second == b.second && a.branch == b.branch && a.t == b.t) {
    if (a.kind != Site::Kind::typed) return 0;
    const double gap = a.coordinate(axis).value - b.coordinate(axis).value;
    return static_cast<int>(gap > 0) - static_cast<int>(gap < 0);
  }
  if (is_joint(*this, a, b) || is_joint(*this, b, a)) return 0;
  return sign_of_difference(construct(*this, a), construct(*this, b), axis);
}

bool Kernel::heads_down(const Site& at, Course course) const {
  const Vector<Estimate> rough = estimate_tangent(*this, at, course);
  if (const auto rise = rough.y.sign(); rise && (*rise != 0 || rough.x.sign()))
    return (*rise != 0 ? *rise : *rough.x.sign()) < 0;
  const Construction<Decimal> exact = construct(*this, at);
  const Tangent tangent = exact_tangent(*this, exact, course);
  const int rise = sign_of(tangent.a.y, tangent.b.y, exact.d);
  return (rise != 0 ? rise : sign_of(tangent.a.x, tangent.b.x, exact.d)) < 0;
}

bool Kernel::turns_before(const Site& at, Course a, Course b) const {
  std::optional<int> turn = estimate_tangent(*this, at, a).cross(estimate_tangent(*this, at, b)).sign();
  if (!turn) {
    const Construction<Decimal> exact = construct(*this, at);
    const Tangent u = exact_tangent(*this, exact, a), v = exact_tangent(*this, exact, b);
    turn = sign_of(u.a.cross(v.a) + u.b.cross(v.b) * exact.d, u.a.cross(v.b) + u.b.cross(v.a), exact.d);
  }
  if (*turn != 0) return *turn > 0;
  // Ordered as the signed curvature is, without a division that could round two radii together.
  const auto curvature = [&](Course course) {
    const double radius = carriers[course.carrier].radius, way = course.forward ? 1 : -1;
    return std::pair(radius > 0 ? way : 0, -way * radius);
  };
  return curvature(a) < curvature(b);
}

Estimate Kernel::estimate_on_level(const Site& level, LevelHit hit) const {
  return coordinate(construct_level_hit<Estimate>(carriers[hit.carrier], hit.right, {}, level.y(), {1, 0}), Axis::x);
}

int Kernel::compare_on_level(const Site& level, LevelHit a, std::optional<LevelHit> b) const {
  if (const auto sign = (estimate_on_level(level, a) - (b ? estimate_on_level(level, *b) : level.x())).sign())
    return *sign;
  const Construction<Decimal> own = construct(*this, level);
  const auto exact = [&](LevelHit hit) {
    return construct_level_hit(carriers[hit.carrier], hit.right, own.base, own.a.y, own.w);
  };
  return sign_of_difference(exact(a), b ? exact(*b) : own, Axis::x);
}

}  // namespace planeflow::geometry::arrange
