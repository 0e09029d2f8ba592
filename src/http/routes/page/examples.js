// The ready requests. The dishes and their numbers are made up.

/** An id keeps a lock on its dish when the list is edited. @type {(name: string) => string} */
const idOf = (name) => name.toLowerCase().replaceAll(" ", "-");

const DINNERS = [
  ["Lentil soup", 2.4, 6, "veg"],
  ["Chicken curry", 6.8, 9, "chicken", "rice"],
  ["Spaghetti", 3.9, 8, "beef", "pasta"],
  ["Stir-fry", 4.6, 7.5, "veg", "rice"],
  ["Omelette", 2.0, 5, "veg"],
  ["Baked salmon", 9.7, 10, "fish"],
  ["Fish cakes", 4.2, 6, "fish", "fried"],
  ["Lasagne", 6.1, 9, "beef", "pasta"],
  ["Bean chilli", 3.1, 7, "veg", "rice"],
  ["Roast chicken", 8.4, 9.5, "chicken"],
  ["Pesto pasta", 2.9, 7, "veg", "pasta"],
  ["Falafel", 3.4, 6.5, "veg", "fried"],
  ["Fish pie", 5.8, 7.5, "fish"],
  ["Beef stew", 7.2, 8.5, "beef"],
].map(([name, cost, benefit, ...tags]) => ({ id: idOf(name), name, cost, benefit, tags }));

const COURSES = [
  ["Tomato soup", 0.6, 6, "starter", 110, 0.9],
  ["Green salad", 0.7, 5, "starter", 60, 0.2],
  ["Hummus", 0.8, 7, "starter", 170, 0.6],
  ["Melon", 0.9, 6, "starter", 50, 0],
  ["Roast chicken", 3.2, 9, "main", 480, 1.3],
  ["Lasagne", 2.6, 9, "main", 590, 1.9],
  ["Baked cod", 3.4, 7, "main", 370, 0.9],
  ["Bean chilli", 1.5, 6, "main", 430, 1.2],
  ["Risotto", 1.9, 7, "main", 460, 1.5],
  ["Frittata", 1.4, 6, "main", 390, 1.1],
  ["Meatballs", 2.4, 8, "main", 520, 1.8],
  ["Apple", 0.3, 4, "dessert", 60, 0],
  ["Yoghurt", 0.4, 5, "dessert", 100, 0.1],
  ["Pear tart", 0.9, 8, "dessert", 220, 0.3],
  ["Rice pudding", 0.5, 6, "dessert", 160, 0.2],
].map(([name, cost, benefit, course, kcal, salt]) => {
  return { id: idOf(name), name, cost, benefit, tags: [course], amounts: { kcal, salt } };
});

export const EXAMPLES = [
  {
    name: "Family week",
    request: {
      days: 7,
      budget: 35,
      min_gap: 3,
      fade_percent: 50,
      quotas: ["beef", "pasta", "rice"].map((tag) => ({ tag, min_gap: 2 })),
      day_rules: [{ days: [5], with_tags: ["fish"] }],
      dishes: DINNERS,
    },
  },
  {
    name: "School month",
    request: {
      days: 20,
      weekdays: ["Mon", "Tue", "Wed", "Thu", "Fri"],
      budget: 95,
      min_gap: 8,
      fade_percent: 25,
      quotas: [
        { tag: "beef", max_servings: 1, per_days: 5 },
        { tag: "pasta", min_gap: 3 },
      ],
      day_rules: [
        { days: ["Mon"], with_tags: ["veg"] },
        { days: ["Fri"], with_tags: ["fish"] },
      ],
      dishes: DINNERS,
    },
  },
  {
    name: "School week",
    request: {
      days: 5,
      budget: 15,
      courses: [{ tag: "starter" }, { tag: "main", min_gap: 5 }, { tag: "dessert", min_servings: 0 }],
      totals: [
        { amount: "kcal", min: 600, max: 750, per_days: 1, soft: true },
        { amount: "salt", max: 2.2, per_days: 1, soft: true },
      ],
      day_rules: [{ days: [3], skip: true }],
      dishes: COURSES,
    },
  },
];
