// Formula curves for tests, written as C++ expressions.
#pragma once

#include "nodes/geometry/formula/formula.hpp"

namespace planeflow::test {

/// A value in a program under construction.
struct Term {
  geometry::formula::ProgramBuilder* builder;
  geometry::formula::Register result;

  Term number(double value) const { return {builder, builder->constant(value)}; }
  Term operator()(geometry::formula::Operation operation) const { return {builder, builder->apply(operation, result)}; }
  Term operator()(geometry::formula::Operation operation, Term b) const {
    return {builder, builder->apply(operation, result, b.result)};
  }
  Term select(Term yes, Term no) const {
    return {builder, builder->apply(geometry::formula::Operation::select, result, yes.result, no.result)};
  }

  friend Term operator+(Term a, Term b) { return a(geometry::formula::Operation::add, b); }
  friend Term operator-(Term a, Term b) { return a(geometry::formula::Operation::subtract, b); }
  friend Term operator*(Term a, Term b) { return a(geometry::formula::Operation::multiply, b); }
  friend Term operator/(Term a, Term b) { return a(geometry::formula::Operation::divide, b); }
  friend Term operator+(double a, Term b) { return b.number(a) + b; }
  friend Term operator-(double a, Term b) { return b.number(a) - b; }
  friend Term operator-(Term a, double b) { return a - a.number(b); }
  friend Term operator*(double a, Term b) { return b.number(a) * b; }
  friend Term operator/(double a, Term b) { return b.number(a) / b; }
  friend Term sin(Term a) { return a(geometry::formula::Operation::sin); }
  friend Term cos(Term a) { return a(geometry::formula::Operation::cos); }
  friend Term exp(Term a) { return a(geometry::formula::Operation::exp); }
  friend Term sqrt(Term a) { return a(geometry::formula::Operation::sqrt); }
  friend Term abs(Term a) { return a(geometry::formula::Operation::abs); }
  friend Term floor(Term a) { return a(geometry::formula::Operation::floor); }
  friend Term pow(Term a, double b) { return a(geometry::formula::Operation::power, a.number(b)); }
};

using Function = Term (*)(Term t);

/// y = f(t) over x = t.
inline geometry::Curves graph_of(Function f, double from, double to) {
  geometry::formula::ProgramBuilder builder;
  const Term t{&builder, builder.variable()};
  return {geometry::formula::formula_curve(builder.finish(t.result, f(t).result), from, to)};
}

inline geometry::Curves polar(Function radius, double from, double to) {
  geometry::formula::ProgramBuilder builder;
  const Term t{&builder, builder.variable()}, x = radius(t) * cos(t), y = radius(t) * sin(t);
  return {geometry::formula::formula_curve(builder.finish(x.result, y.result), from, to)};
}

inline geometry::Curves limacon() {
  return polar([](Term t) { return 1 + 2 * cos(t); }, 0, 2 * geometry::pi);
}

inline geometry::Curves cardioid() {
  return polar([](Term t) { return 1 - cos(t); }, 0, 2 * geometry::pi);
}

inline geometry::Curves butterfly() {
  return polar([](Term t) { return exp(cos(t)) - 2 * cos(4 * t) + pow(sin(1.0 / 12 * t), 5); }, 0, 4 * geometry::pi);
}

/// 1 high and 1e-6 wide, on the unit interval.
inline geometry::Curves spike() {
  return graph_of([](Term t) { return exp(0 - pow(1e6 * (t - 0.3712345), 2)); }, 0, 1);
}

}  // namespace planeflow::test
