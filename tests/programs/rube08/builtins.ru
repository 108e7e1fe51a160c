# --- equal? is by value for integers, strings and nil
1.equal?(1).print(); 1.equal?(2).print(); 1.equal?("1").print(); # => 1nilnil|1nil|1nil
"|".print(); "ab".equal?("a".+("b")).print(); "a".equal?("b").print();
"|".print(); nil.equal?(nil).print(); nil.equal?(0).puts()
# --- and by identity for the rest
M = class def make() class end end end.new();
A = M.make(); a = A.new();
a.equal?(a).print(); a.equal?(A.new()).print(); A.equal?(A).print(); A.equal?(M.make()).puts() # => 1nil1nil
# --- to_s
A = class def m() @x = 3; @y = nil; @x = 4; @me = self end def n() 0 end end;
3.to_s().+(nil.to_s()).+("s".to_s()).puts(); # => 3nils
A.to_s().puts(); # => {m, n}
A.new().m().to_s() # => [@x=4, @y=nil, @me=<cycle>]
# --- print and puts give nil
1.print().print().puts().puts() # => 1nilnil
# => nil
# --- class_of
A = class end;
A.new().class_of().equal?(A).print();
1.class_of().equal?(2.class_of()).print();
1.class_of().equal?("".class_of()).print();
nil.class_of().equal?(A.class_of()).print();
A.class_of().equal?(1.class_of().class_of()).puts() # => 11nilnil1
# --- The built-in classes have no new
1.class_of().new() # !! missing-method Eval_error
# --- Nor has an object
class end.new().new() # !! missing-method Eval_error
# --- A class's own methods are for its objects, not for itself
class def m() 1 end end.m() # !! missing-method Eval_error
# --- Integers
7.+(5).*(3).-(1)./(4).puts(); # => 8
-7./(2).puts(); # => -3
-7.mod(2).puts(); # => -1
T = class def m(n) n.lt?(2).print(); n.le?(2).print(); n.gt?(2).print(); n.ge?(2).puts() end end.new();
T.m(1); # => 11nilnil
T.m(2); # => nil1nil1
T.m(3) # => nilnil11
# ---
1.mod(0) # !! division-by-zero Eval_error
# ---
1.lt?(nil) # !! type-mismatch Eval_error
# --- Strings
"é".+("a\n").length() # => 4
# ---
"a".+(1) # !! type-mismatch Eval_error
# --- A class's own methods override the built-in ones, also for print and the result
A = class def to_s() "mine" end def equal?(x) "never" end def class_of() 0 end end;
a = A.new();
a.equal?(a).puts(); # => never
a.class_of().puts(); # => 0
a.puts(); # => mine
a # => mine
# --- Inside an object, the built-in to_s goes all the way down
@a = class def to_s() "mine" end end.new(); self # => [@a=[]]
