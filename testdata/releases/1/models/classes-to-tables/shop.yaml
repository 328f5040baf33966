Package:
  name: shop
  types:
    - {$class: Primitive, name: text}
    - $class: Class
      name: Customer
      attributes:
        - {name: name, type: text}
        - {name: phones, type: text, many: true}
        - {name: favourite, type: Order}
    - $class: Class
      name: Order
      attributes:
        - {name: buyer, type: Customer}
