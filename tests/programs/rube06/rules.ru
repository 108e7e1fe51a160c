# --- INT
42 # => 42
# --- TRUE
true # => true
# --- FALSE
false # => false
# --- STR
"a\n # b" # => a\n # b
# --- REGEXP
/a|b*/ # => /a|b*/
# --- ID
class A < Object def m(x, y) y end def me() self end end
(new A).m(1, (new A).me()) # => {A}
# --- ID: the top level has no variables
self # !! unbound-variable Eval_error
# --- ID: there are no nested scopes
class A < Object
  def m(x) self.n() end
  def n() x end # !! unbound-variable Eval_error
end
(new A).m(1)
# --- IF-T
if true then 1 else missing end # => 1
# --- IF-F
if false then missing else 2 end # => 2
# --- IF: the guard must be a boolean
if 1 then 2 else 3 end # !! type-mismatch Eval_error
# --- SEQ
class A < Object def m() self.a = (1); self.b = (2); self end end
(new A).m() # => {A a=1, b=2}
# --- SEQ: a semicolon only separates
true; false; # !! trailing-semicolon
# --- NEW
new Object # => {Object}
# --- NEW: each object is fresh
class A < Object def m(x, y) x.f = (1); y end end
(new A).m(new A, new A) # => {A}
# --- NEW: the class must exist
new A # !! unknown-class Eval_error
# --- FIELD-R
class A < Object def m() self.f = (1); self.g = (2); self.f end end
(new A).m() # => 1
# --- FIELD-R: the field must exist
(new Object).f # !! missing-field Eval_error
# --- FIELD-R: only objects have fields
"s".f # !! type-mismatch Eval_error
# --- FIELD-R: a field is never read implicitly
class A < Object def m() self.f = (1); f end end # !! unbound-variable Eval_error
(new A).m()
# --- FIELD-W gives the value written
(new Object).f = (true) # => true
# --- FIELD-W replaces, and fields keep the order of their first write
class A < Object def m() self.z = (1); self.a = (2); self.z = (3); self end end
(new A).m() # => {A z=3, a=2}
# --- FIELD-W: the object, then the value
class A < Object def log(n) self.n = (self.n.*(10).+(n)); self end
  def m() self.n = (0); self.log(1).f = (self.log(2).n) end end
(new A).m() # => 12
# --- FIELD-W: the object is checked before the value runs
1.f = (missing) # !! type-mismatch Eval_error
# --- INVOKE: the receiver, then the arguments from left to right
class A < Object def log(n) self.n = (self.n.*(10).+(n)); self end
  def get(a, b) self.n end
  def m() self.n = (0); self.log(1).get(self.log(2), self.log(3)) end end
(new A).m() # => 123
# --- INVOKE: the arguments before the lookup
(new Object).absent(1./(0)) # !! division-by-zero Eval_error
# --- INVOKE: the arguments before the count
class A < Object def m() 1 end end
(new A).m(missing) # !! unbound-variable Eval_error
# --- INVOKE: the count
class A < Object def m(x) 1 end end
(new A).m() # !! argument-count Eval_error
# --- INVOKE: the nearest definition wins, whatever its count
class A < Object def m() 1 end end
class B < A def m(x) 2 end end
(new B).m() # !! argument-count Eval_error
# --- INVOKE: inherited methods see the receiver's own class
class C < B def name() "C" end end
class B < A end
class A < Object def name() "A" end def who() self.name() end end
class Both < Object def m() self.b = ((new B).who()); self.c = ((new C).who()); self end end
(new Both).m() # => {Both b=A, c=C}
# --- INVOKE: Object has no methods
(new Object).to_s() # !! missing-method Eval_error
# --- Figure 3: arithmetic
7.+(5).*(3).-(1)./(4) # => 8
# --- Figure 3: division is toward zero
0.-(7)./(2) # => -3
# --- Figure 3: the argument must be an integer
1.+("1") # !! type-mismatch Eval_error
# --- Figure 3: strings have no +
"a".+("b") # !! missing-method Eval_error
# --- Figure 3: to_s
class A < Object def m() self.i = (12.to_s().match(/12/)); self.t = (true.to_s().match(/true/));
  self.f = (false.to_s()); self end end
(new A).m() # => {A i=true, t=true, f=false}
# --- Figure 3: strings have no to_s
"a".to_s() # !! missing-method Eval_error
# --- Figure 3: match needs a regex
"a".match("a") # !! type-mismatch Eval_error
# --- Figure 3: regexes have no methods
/a/.to_s() # !! missing-method Eval_error
# --- Figure 3: built-in methods count their arguments
1.to_s(2) # !! argument-count Eval_error
