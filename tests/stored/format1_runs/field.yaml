format: 1
resource: {temperature: 215 degC}
finance: {price: 100 USD/MWh, discount_rate: 8 %}
design: {capacity: [10, 20, 40], makeup_years: 20, plant_life: 30}
