# --- The specification's r1.ru
"Hello, world!\n".print() # => Hello, world!\n
# --- The specification's r3.ru
C = class
  def m(a, b)
    @x = a.+(b);
    @x
  end
end;

x = C.new();

x.puts(); # => []
x.m(1, 2).puts(); # => 3
x # => [@x=3]
# --- INT, NIL, STR
1.puts(); nil.puts(); "s" # => 1
# => nil
# => s
# --- A result of nil is not printed
1; nil
# --- ID
x # !! unbound-variable Eval_error
# --- FIELD-R and FIELD-NIL
A = class def set() @a = 1; self end def a() @a end end;
A.new().set().a().puts(); # => 1
A.new().a().puts() # => nil
# --- IF: only nil is false, and only one branch runs
if nil then 1.puts() else 2.puts() end; # => 2
if 0 then 3.puts() else 4.puts() end; # => 3
if "" then 5 else 6 end # => 5
# --- An assignment gives its value, and groups to the right
a = @b = c = 7; a.+(@b).+(c).+(d = 1) # => 22
# --- ; binds loosest, then =, then .
a = 1.+(2); a # => 3
# --- A local lives from its first assignment, wherever that stood
A = class def m(p) if p then x = 1 else 0 end; 2.+(y = 3); x.+(y) end end; # !! unbound-variable Eval_error
A.new().m(1).puts(); # => 4
A.new().m(nil)
# --- Locals are fresh in each call, also after a tail call
A = class def m(p) if p then x = 1; self.m(nil) else x end end end; # !! unbound-variable Eval_error
A.new().m(1)
# --- Assigning to a parameter or a local does not reach the caller
x = 1; class def m(x) x = 2; y = 3 end end.new().m(x); x # => 1
# --- self cannot be assigned to
self = 1 # !! assignment-to-self Eval_error
# --- A method sees nothing outside
A = class def m() A end end; # !! unbound-variable Eval_error
A.new().m()
# --- A class inside a method has its own locals
class def m(x) class def n() x end end end end.new().m(1).new().n() # !! unbound-variable Eval_error
# --- The top level's self is an object of an empty class
@a = 1; self.puts(); self.class_of().puts(); self.class_of().new() # => [@a=1]
# => {}
# => []
# --- The receiver, then the arguments from left to right
o = class def m(a, b) "body".puts() end end.new();
("r".print(); o).m("a".print(), "b".print()) # => rabbody
# --- The receiver is read before an argument assigns to it
x = 1; x.+(x = 10) # => 11
# --- The arguments, then the lookup
1.absent("a".puts()) # !! missing-method Eval_error
# => a
# --- The arguments, then the count
class def m() 1 end end.new().m("a".puts()) # !! argument-count Eval_error
# => a
# --- Classes are values
C = class def m() 1 end end; D = class def m() 2 end end;
x = if nil then C else D end; y = x.new(); y.m() # => 2
# --- The leftmost parameter wins, self beats both, and the first method wins
A = class def m(x, x, self) @x = x; self end def m() 0 end end;
A.puts(); # => {m}
A.new().m(1, 2, 3) # => [@x=1]
# --- x-1 is one name, and true is only a name
x = 5; x-1 = 9; a/b? = -2; true = 3; new = 4; x-1.+(a/b?).+(true).+(new) # => 14
