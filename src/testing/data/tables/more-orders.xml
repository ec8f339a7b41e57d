<o:export xmlns:o="urn:example:orders" shop="South">
  <o:order id="009" paid="yes" placed="2.7.2024 08:00"><o:total>7,25 €</o:total></o:order>
</o:export>
