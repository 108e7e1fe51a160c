class Counter < Object
  def sum(n, total)
    if n.to_s().match(/0/) then total else self.sum(n.-(1), total.+(n)) end
  end
end
(new Counter).sum(2000000, 0)
